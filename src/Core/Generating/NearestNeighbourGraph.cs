using System.Numerics;

namespace DistributedGfl.Generating;

/// <summary>
/// Random points in a square, each joined to its nearest few, with Voronoi cells as patches. Every unit cell of the square holds
/// four points, numbered row by row, so a point's place follows from its number and its neighbours are found close by.
/// </summary>
internal sealed class NearestNeighbourGraph : SyntheticGraph
{
    public const int MostNeighbours = 256;
    private const int PerCell = 4;

    private readonly int _neighbours, _columns, _rows;
    private readonly SeededNumbers _places;
    private readonly VoronoiPatches _patches;

    public NearestNeighbourGraph(int vertexCount, int neighbours = 6, int? patches = null, int seed = 1)
        : base(vertexCount, (double)vertexCount * neighbours, patches, SpatialPatches(vertexCount))
    {
        if (neighbours is < 1 or > MostNeighbours)
            throw new ArgumentException($"The number of neighbours must be from 1 to {MostNeighbours}, not {neighbours}.");
        int cells = (vertexCount + PerCell - 1) / PerCell;
        _neighbours = Math.Min(neighbours, vertexCount - 1);
        _columns = (int)Math.Ceiling(Math.Sqrt(cells));
        _rows = (cells + _columns - 1) / _columns;
        var random = new SeededNumbers((ulong)seed);
        _patches = new VoronoiPatches([_columns, _rows], Patches, random.Branch(0));
        _places = random.Branch(1);
    }

    public (double X, double Y) Place(int vertex)
    {
        var (row, column) = Math.DivRem(vertex / PerCell, _columns);
        return Place(vertex, row, column);
    }

    public override int PatchOf(int vertex)
    {
        var (x, y) = Place(vertex);
        return _patches.Nearest([x, y]);
    }

    public override IEnumerable<(int Source, int Target)> Edges()
    {
        // Two points that choose each other are listed by the first. Its choices are still in this ring of the latest rows.
        int k = _neighbours, slots = (int)BitOperations.RoundUpToPowerOf2((uint)((3 + (int)Math.Sqrt(k)) * _columns * PerCell));
        int[] ring = new int[slots * k], older = new int[k];
        double[] distances = new double[k];
        for (int v = 0; v < VertexCount && k > 0; v++)
        {
            int own = v % slots * k;
            Choose(v, ring.AsSpan(own, k), distances);
            for (int at = own; at < own + k; at++)
            {
                int u = ring[at];
                if (u > v)
                    yield return (v, u);
                else if (!(v - u < slots ? ring.AsSpan(u % slots * k, k) : Choose(u, older, distances)).Contains(v))
                    yield return (u, v);
            }
        }
    }

    private (double X, double Y) Place(int vertex, int row, int column)
    {
        const double Unit = 1.0 / (1L << 32);
        ulong bits = _places.Bits(vertex);
        return (column + ((uint)bits * Unit), row + ((uint)(bits >> 32) * Unit));
    }

    /// <summary>Finds the points nearest to v. A point beyond r cells in either direction is more than r away.</summary>
    private Span<int> Choose(int v, Span<int> chosen, Span<double> distances)
    {
        var (ownRow, ownColumn) = Math.DivRem(v / PerCell, _columns);
        var (x, y) = Place(v, ownRow, ownColumn);
        for (int reach = 1 + (int)Math.Sqrt(_neighbours / (Math.PI * PerCell)); ; reach++)
        {
            distances.Fill((double)reach * reach);
            int found = 0;
            for (int row = Math.Max(0, ownRow - reach); row <= Math.Min(_rows - 1, ownRow + reach); row++)
            {
                int first = row * _columns * PerCell, end = first + (Math.Min(_columns, ownColumn + reach + 1) * PerCell);
                for (int u = first + (Math.Max(0, ownColumn - reach) * PerCell); u < Math.Min(end, VertexCount); u++)
                {
                    var (ux, uy) = Place(u, row, (u - first) / PerCell);
                    double distance = ((ux - x) * (ux - x)) + ((uy - y) * (uy - y));
                    if (distance >= distances[^1] || u == v)
                        continue;
                    int at = Math.Min(found++, chosen.Length - 1);
                    for (; at > 0 && distances[at - 1] > distance; at--)
                        (chosen[at], distances[at]) = (chosen[at - 1], distances[at - 1]);
                    (chosen[at], distances[at]) = (u, distance);
                }
            }

            if (found >= chosen.Length)
                return chosen;
        }
    }
}
