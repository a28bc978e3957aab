using System.Runtime.CompilerServices;

namespace DistributedGfl.Losses;

/// <summary>
/// Convex functions of one number, one for each vertex and coordinate, given by their derivatives: mass * (t - centre), plus a
/// rising piecewise-linear part that starts at a constant and may jump or bend at each of its sorted knots.
/// </summary>
/// <param name="Masses">The curvature of the quadratic part, which may be zero.</param>
/// <param name="Centres">Where the quadratic part is least.</param>
/// <param name="First">Where each function's knots start; null if none has any.</param>
/// <param name="Knots">The knots, at distinct places.</param>
internal sealed record Terms(double[] Masses, double[] Centres, int[]? First, Terms.Knot[] Knots)
{
    public ReadOnlySpan<Knot> this[int i]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => First is null ? default : Knots.AsSpan(First[i], First[i + 1] - First[i]);
    }

    /// <summary>How many of the knots lie at or below t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Rank(ReadOnlySpan<Knot> knots, double t)
    {
        int low = 0;
        for (int high = knots.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = knots[middle].At <= t ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The derivatives of function i just below and just above t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Below, double Above) Slopes(int i, double t)
    {
        var knots = this[i];
        double smooth = Masses[i] * (t - Centres[i]);
        if (knots.IsEmpty)
            return (smooth, smooth);
        int rank = Rank(knots, t);
        ref readonly var knot = ref knots[Math.Max(rank - 1, 0)];
        double above = rank == 0 ? knot.Before : knot.After + (knot.Curvature * (t - knot.At));
        return (smooth + (knot.At == t ? knot.Before : above), smooth + above);
    }

    /// <summary>From t, upwards for 1 or downwards for -1: the next knot or -1, and the second derivative on the way to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Knot, double Curvature) Ahead(int i, double t, int direction)
    {
        var knots = this[i];
        int rank = Rank(knots, t);
        rank -= direction < 0 && rank > 0 && knots[rank - 1].At == t ? 1 : 0;
        int next = direction > 0 ? rank : rank - 1;
        return ((uint)next < (uint)knots.Length ? First![i] + next : -1, Masses[i] + (rank > 0 ? knots[rank - 1].Curvature : 0));
    }

    /// <summary>
    /// The z that minimises the piecewise part of function i plus curvature / 2 * (z - t)^2, by a binary search. For the absolute
    /// loss it is the multi-thresholding of Baumgärtner, Herzog, Schmidt and Weiß.
    /// </summary>
    public double Prox(int i, double curvature, double t) => Prox(this[i], curvature, t);

    /// <summary>The same for any sorted knots.</summary>
    public static double Prox(ReadOnlySpan<Knot> knots, double curvature, double t)
    {
        int low = 0;
        for (int high = knots.Length; low < high;)
        {
            int middle = (low + high) >>> 1;
            (low, high) = knots[middle].Before <= curvature * (t - knots[middle].At) ? (middle + 1, high) : (low, middle);
        }

        if (low == 0)
            return knots.IsEmpty ? t : t - (knots[0].Before / curvature);
        var knot = knots[low - 1];
        return knot.At + Math.Max(0, ((curvature * (t - knot.At)) - knot.After) / (curvature + knot.Curvature));
    }

    /// <summary>The most that function i plus tilt * z falls as z moves from x to anywhere between low and high.</summary>
    public double Fall(int i, double x, double tilt, double low, double high)
    {
        var (below, above) = Slopes(i, x);
        int direction = above + tilt < 0 ? 1 : -1;
        double fall = 0, limit = direction > 0 ? high : low;
        for (double rate;
            (rate = direction > 0 ? -(above + tilt) : below + tilt) > 0 && direction * (limit - x) > 0;
            (below, above) = Slopes(i, x))
        {
            var (knot, curvature) = Ahead(i, x, direction);
            double stop = knot >= 0 && direction * (limit - Knots[knot].At) > 0 ? Knots[knot].At : limit;
            double way = direction * (stop - x), move = curvature * way > rate ? rate / curvature : way;
            fall += move * (rate - (0.5 * curvature * move));
            if (move < way)
                break;
            x = stop;
        }

        return fall;
    }

    /// <summary>A place where the piecewise part goes from one slope to another, and its second derivative from there on.</summary>
    internal readonly record struct Knot(double At, double Before, double After, double Curvature);
}
