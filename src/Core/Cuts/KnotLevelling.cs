using System.Runtime.CompilerServices;
using DistributedGfl.Losses;

namespace DistributedGfl.Cuts;

/// <summary>
/// Any separable loss: a part's level is where its slopes sum to its inflow, within the data's range. Where many levels do that, it
/// is the one nearest the hint, which is least likely to contradict the neighbours. Vertices on a knot share what is left.
/// </summary>
internal sealed class KnotLevelling(Terms terms, double low, double high, RegionNetwork network) : ILevelling
{
    private readonly List<(int, double)> _nearest = [];
    private readonly PriorityQueue<int, double> _ahead = new();

    /// <summary>The slope that each vertex has been given: the part of its inflow that its loss takes up.</summary>
    private double[] _taken = [];

    public double Alone(int vertex, double inflow, double hint) =>
        Root([0], [vertex], inflow, Part.Rounding * Math.Abs(inflow), hint, low, high);

    [MethodImpl(Hot.Loop)]
    public Part Begin(ReadOnlySpan<int> members)
    {
        if (_taken.Length < members.Length)
            _taken = network.Arena.Roomy<double>(members.Length);
        for (int i = 0; i < members.Length; i++)
            (_taken[i], network.Noise[i]) = (0, Part.Rounding / 16 * network.Noise[i]);
        return new Part(0, members.Length, 0, 0, low, high);
    }

    [MethodImpl(Hot.Loop)]
    public Part Level(Part part, ReadOnlySpan<int> vertices, ReadOnlySpan<int> members, double[] hints)
    {
        double[] excess = network.Excess, taken = _taken;
        double inflow = 0, noise = 0, first = hints[members[vertices[0]]], offset = 0;
        foreach (int v in vertices)
            (inflow, noise, offset) = (inflow + excess[v] + taken[v], noise + network.Noise[v], offset + (hints[members[v]] - first));
        double level = Root(
            vertices, members, inflow, noise / Math.Sqrt(vertices.Length), first + (offset / vertices.Length), part.Low, part.High);

        // A long step leaves rounding in the level, which a second one takes out.
        if (terms.First is null)
            level = Root(vertices, members, inflow, noise / Math.Sqrt(vertices.Length), level, part.Low, part.High);

        double left = 0, roomAbove = 0, roomBelow = 0, mass = 0;
        foreach (int v in vertices)
        {
            var (below, above) = terms.Slopes(members[v], level);
            double wanted = excess[v] + taken[v], slope = taken[v] = double.MinNative(double.MaxNative(wanted, below), above);
            left += excess[v] = wanted - slope;
            (roomAbove, roomBelow, mass) = (roomAbove + (above - slope), roomBelow + (slope - below), mass + terms.Masses[members[v]]);
        }

        // What the knots cannot take is the rounding of the level, unless that is held at an end of its range.
        double room = left > 0 ? roomAbove : roomBelow, share = room > 0 ? Math.Min(1, Math.Abs(left) / room) : 0;
        double rise = mass > 0 && level > part.Low && level < part.High ? (left - Math.CopySign(share * room, left)) / mass : 0;
        foreach (int v in vertices)
        {
            var (below, above) = share > 0 ? terms.Slopes(members[v], level) : default;
            double more = (share * ((left > 0 ? above : below) - taken[v])) + (rise * terms.Masses[members[v]]);
            (excess[v], taken[v]) = (excess[v] - more, taken[v] + more);
        }

        return part with { Origin = level };
    }

    /// <summary>Walks from the hint past the knots, nearest first, until the slopes make up the inflow.</summary>
    [MethodImpl(Hot.Loop)]
    private double Root(
        ReadOnlySpan<int> vertices, ReadOnlySpan<int> members, double inflow, double noise, double hint, double least, double most)
    {
        double t = double.IsNaN(hint) ? least : Math.Clamp(hint, least, most), below = -inflow, above = -inflow;
        foreach (int v in vertices)
        {
            var slopes = terms.Slopes(members[v], t);
            (below, above) = (below + slopes.Below, above + slopes.Above);
        }

        int direction = above < 0 ? 1 : -1;
        double lack = direction > 0 ? -above : below, curvature = 0, limit = direction > 0 ? most : least;
        if (lack <= 0)
            return t;
        _nearest.Clear();
        foreach (int v in vertices)
        {
            var (knot, bend) = terms.Ahead(members[v], t, direction);
            curvature += bend;
            if (knot >= 0 && direction * (limit - terms.Knots[knot].At) > 0)
                _nearest.Add((members[v], direction * terms.Knots[knot].At));
        }

        if (lack <= noise && curvature == 0)
            return t;
        _ahead.Clear();
        _ahead.EnqueueRange(_nearest);
        while (_ahead.TryPeek(out int vertex, out double key) && curvature * (key - (direction * t)) < lack)
        {
            double at = direction * key;
            var slopes = terms.Slopes(vertex, at);
            var (knot, bend) = terms.Ahead(vertex, at, direction);
            (lack, t) = (lack - (curvature * direction * (at - t)) - (slopes.Above - slopes.Below), at);
            if (lack <= noise)
                return t;
            curvature += bend - terms.Ahead(vertex, at, -direction).Curvature;
            if (knot >= 0 && direction * (limit - terms.Knots[knot].At) > 0)
                _ahead.DequeueEnqueue(vertex, direction * terms.Knots[knot].At);
            else
                _ahead.Dequeue();
        }

        return curvature * direction * (limit - t) > lack ? t + (direction * lack / curvature) : limit;
    }
}
