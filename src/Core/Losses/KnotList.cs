using System.Runtime.InteropServices;

namespace DistributedGfl.Losses;

/// <summary>Sums absolute values and Huber functions into the sorted knots of <see cref="Terms"/>, one function after another.</summary>
internal sealed class KnotList
{
    private readonly List<(double At, double Jump, double Bend, int Open)> _events = [];
    private double _steepest;

    public List<Terms.Knot> Knots { get; } = [];

    /// <summary>Adds weight * |t - at|.</summary>
    public void AddAbsolute(double at, double weight)
    {
        _events.Add((at, 2 * weight, 0, 0));
        _steepest += weight;
    }

    /// <summary>Adds weight times the Huber function of t - at.</summary>
    public void AddHuber(double at, double weight, double delta)
    {
        double low = at - delta, high = at + delta;
        if (low == high)
        {
            AddAbsolute(at, weight * delta);
            return;
        }

        // The bend is fitted to the rounded ends, so that the slopes beyond them are exact.
        double bend = weight * 2 * delta / (high - low);
        _events.Add((low, 0, bend, 1));
        _events.Add((high, 0, -bend, -1));
        _steepest += weight * delta;
    }

    /// <summary>Ends the function, and returns the number of knots so far.</summary>
    public int Close()
    {
        var events = CollectionsMarshal.AsSpan(_events);
        if (events.Length > 1)
            events.Sort((a, b) => a.At.CompareTo(b.At));
        double slope = -_steepest, curvature = 0;
        for (int i = 0, open = 0; i < events.Length;)
        {
            double at = events[i].At, before = slope += i == 0 ? 0 : curvature * (at - events[i - 1].At);
            for (; i < events.Length && events[i].At == at; i++)
                (slope, curvature, open) = (slope + events[i].Jump, curvature + events[i].Bend, open + events[i].Open);
            curvature = open == 0 ? 0 : Math.Max(0, curvature);
            Knots.Add(new Terms.Knot(at, before, slope, curvature));
        }

        _events.Clear();
        _steepest = 0;
        return Knots.Count;
    }
}
