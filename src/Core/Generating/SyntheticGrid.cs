namespace DistributedGfl.Generating;

/// <summary>A chain or a grid, numbered as <see cref="Graph.Grid"/> numbers it, whose patches are Voronoi cells.</summary>
internal sealed class SyntheticGrid : SyntheticGraph
{
    private readonly int[] _shape;
    private readonly VoronoiPatches _patches;

    public SyntheticGrid(int[] shape, int? patches = null, int seed = 1)
        : this(Graph.Grid(shape), patches, seed)
    {
    }

    private SyntheticGrid(Graph grid, int? patches, int seed)
        : base(grid.VertexCount, grid.EdgeCount, patches, SpatialPatches(grid.VertexCount))
    {
        _shape = grid.Shape!;
        _patches = new VoronoiPatches([.. _shape.Select(side => (double)side)], Patches, new SeededNumbers((ulong)seed).Branch(0));
    }

    public override IEnumerable<(int Source, int Target)> Edges()
    {
        for (int v = 0; v < VertexCount; v++)
        {
            for (int axis = _shape.Length - 1, stride = 1; axis >= 0; stride *= _shape[axis--])
            {
                if ((v / stride % _shape[axis]) + 1 < _shape[axis])
                    yield return (v, v + stride);
            }
        }
    }

    public override int PatchOf(int vertex)
    {
        Span<double> centre = stackalloc double[_shape.Length];
        for (int axis = _shape.Length - 1; axis >= 0; vertex /= _shape[axis--])
            centre[axis] = (vertex % _shape[axis]) + 0.5;
        return _patches.Nearest(centre);
    }

    public override Graph ToGraph() => Graph.Grid(_shape);
}
