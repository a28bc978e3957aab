using System.Runtime.CompilerServices;

namespace DistributedGfl.Formats;

/// <summary>The k nearest other points of every point, through a k-d tree that is implicit in the order of the points.</summary>
internal sealed class NearestNeighbours
{
    private const int LeafSize = 8;
    private readonly int _dimension, _k;
    private readonly double[] _points;
    private readonly int[] _order, _axisAt;

    private NearestNeighbours(double[] points, int dimension, int k, int count)
    {
        (_dimension, _k) = (dimension, k);
        _order = [.. Enumerable.Range(0, count)];
        _axisAt = new int[count];
        Split(points, new double[count], 0, count);
        _points = [.. points];
        for (int place = 0; place < count; place++)
            points.AsSpan(_order[place] * dimension, dimension).CopyTo(_points.AsSpan(place * dimension));
    }

    /// <summary>For each point in turn its k neighbours, nearest first, and their squared distances.</summary>
    public static (int[] Neighbours, double[] SquaredDistances) Find(double[] points, int dimension, int k, ReadOptions options)
    {
        var tree = new NearestNeighbours(points, dimension, k, points.Length / dimension);
        int count = tree._order.Length;
        int[] neighbours = new int[count * k];
        double[] distances = new double[count * k];
        Array.Fill(distances, double.PositiveInfinity);
        var limits = new ParallelOptions { MaxDegreeOfParallelism = options.Threads, CancellationToken = options.Cancellation };
        Parallel.For(0, count, limits, place =>
            tree.Search(place, 0, count, neighbours.AsSpan(tree._order[place] * k, k), distances.AsSpan(tree._order[place] * k, k)));
        return (neighbours, distances);
    }

    /// <summary>As <see cref="Find"/>, for each point after the first <paramref name="known"/>, and among those alone.</summary>
    public static (int[] Neighbours, double[] SquaredDistances) FindAmong(double[] points, int dimension, int known, int k)
    {
        var tree = new NearestNeighbours(points, dimension, k, known);
        int[] neighbours = new int[checked(((points.Length / dimension) - known) * k)];
        double[] distances = [.. Enumerable.Repeat(double.PositiveInfinity, neighbours.Length)];
        for (int at = 0; at < neighbours.Length; at += k)
            tree.Search(known + (at / k), 0, known, neighbours.AsSpan(at, k), distances.AsSpan(at, k));
        return (neighbours, distances);
    }

    /// <summary>Orders a range by its widest axis, so that its middle point divides it.</summary>
    private void Split(double[] points, double[] keys, int start, int end)
    {
        if (end - start <= LeafSize)
            return;
        int middle = (start + end) / 2;
        double widest = -1;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double least = double.MaxValue, most = double.MinValue;
            for (int place = start; place < end; place++)
                (least, most) = (Math.Min(least, points[(_order[place] * _dimension) + axis]),
                    Math.Max(most, points[(_order[place] * _dimension) + axis]));
            if (most - least > widest)
                (widest, _axisAt[middle]) = (most - least, axis);
        }

        for (int place = start; place < end; place++)
            keys[place] = points[(_order[place] * _dimension) + _axisAt[middle]];
        Array.Sort(keys, _order, start, end - start);
        Split(points, keys, start, middle);
        Split(points, keys, middle + 1, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Search(int query, int start, int end, Span<int> best, Span<double> distances)
    {
        if (end - start <= LeafSize)
        {
            for (int place = start; place < end; place++)
                Offer(query, place, best, distances);
            return;
        }

        int middle = (start + end) / 2, axis = _axisAt[middle];
        double gap = _points[(query * _dimension) + axis] - _points[(middle * _dimension) + axis];

        // Among coincident points each looks on its own side first, which keeps any from becoming a hub.
        bool below = gap < 0 || (gap == 0 && query < middle);
        Search(query, below ? start : middle + 1, below ? middle : end, best, distances);
        Offer(query, middle, best, distances);
        if (gap * gap < distances[^1])
            Search(query, below ? middle + 1 : start, below ? end : middle, best, distances);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int query, int place, Span<int> best, Span<double> distances)
    {
        double distance = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double step = _points[(query * _dimension) + axis] - _points[(place * _dimension) + axis];
            distance += step * step;
        }

        if (place == query || distance >= distances[^1])
            return;
        int at = _k - 1;
        for (; at > 0 && distances[at - 1] > distance; at--)
            (best[at], distances[at]) = (best[at - 1], distances[at - 1]);
        (best[at], distances[at]) = (_order[place], distance);
    }
}
