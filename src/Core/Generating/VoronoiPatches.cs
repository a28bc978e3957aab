namespace DistributedGfl.Generating;

/// <summary>Divides a box among random sites: each point belongs to the nearest.</summary>
internal sealed class VoronoiPatches
{
    // The sites form a k-d tree in place: the middle one of a range splits it along the axis noted for it.
    private readonly double[][] _sites;
    private readonly int[] _axis;

    public VoronoiPatches(double[] sides, int count, SeededNumbers random)
    {
        _sites = new double[count][];
        _axis = new int[count];
        for (int site = 0; site < count; site++)
            _sites[site] = [.. sides.Select((side, axis) => side * random.Uniform(((long)site * sides.Length) + axis))];
        Arrange(0, count, sides);
    }

    public IReadOnlyList<double[]> Sites => _sites;

    public int Nearest(ReadOnlySpan<double> point)
    {
        (int Site, double Distance) nearest = (0, double.PositiveInfinity);
        Search(0, _sites.Length, point, ref nearest);
        return nearest.Site;
    }

    private void Arrange(int from, int to, double[] sides)
    {
        if (to - from < 2)
            return;
        int middle = (from + to) / 2, axis = _axis[middle] = Array.IndexOf(sides, sides.Max());
        _sites.AsSpan(from..to).Sort((a, b) => a[axis].CompareTo(b[axis]));
        double[] halved = [.. sides];
        halved[axis] /= 2;
        Arrange(from, middle, halved);
        Arrange(middle + 1, to, halved);
    }

    private void Search(int from, int to, ReadOnlySpan<double> point, ref (int Site, double Distance) nearest)
    {
        if (from == to)
            return;
        int middle = (from + to) / 2;
        double[] site = _sites[middle];
        double beyond = point[_axis[middle]] - site[_axis[middle]];
        var (near, far) = beyond < 0 ? ((from, middle), (middle + 1, to)) : ((middle + 1, to), (from, middle));
        Search(near.Item1, near.Item2, point, ref nearest);
        if (beyond * beyond >= nearest.Distance)
            return;

        double distance = 0;
        for (int axis = 0; axis < site.Length; axis++)
            distance += (point[axis] - site[axis]) * (point[axis] - site[axis]);
        if (distance < nearest.Distance)
            nearest = (middle, distance);
        Search(far.Item1, far.Item2, point, ref nearest);
    }
}
