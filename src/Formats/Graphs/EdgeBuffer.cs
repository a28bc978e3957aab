namespace DistributedGfl.Formats;

/// <summary>Collects the listings of a graph file. Weights take no memory until one differs from 1.</summary>
internal sealed class EdgeBuffer(string file, ReadOptions options, int capacity = 0)
{
    private int[] _sources = GC.AllocateUninitializedArray<int>(capacity),
        _targets = GC.AllocateUninitializedArray<int>(capacity);
    private double[]? _weights;

    public int Count { get; private set; }

    public LineMap Lines { get; } = new();

    public EdgeList Edges => new(_sources, _targets, _weights, Count);

    public void Add(int source, int target, double weight, long line)
    {
        if (Count == _sources.Length)
            Grow();
        if (weight != 1 && options.EdgeWeight is not "none")
        {
            if (!(weight >= 0))
                throw BadWeight(weight, line);
            if (_weights is null)
                (_weights = GC.AllocateUninitializedArray<double>(_sources.Length)).AsSpan(0, Count).Fill(1);
        }

        _weights?[Count] = weight;
        (_sources[Count], _targets[Count]) = (source, target);
        Count++;
        Lines.Add(line);
    }

    public GraphFile ToFile(IdIndex ids) => new(file, ids, Edges, Lines);

    private InputException BadWeight(double weight, long line) => InputException.At(file, line, double.IsNaN(weight)
        ? "the edge's weight is missing. Fill it in, or give --edge-weight none to weigh all edges alike."
        : $"the weight {Phrase.Number(weight)} is negative. "
            + "Make it 0 or more, or give --edge-weight none to weigh all edges alike.");

    private void Grow()
    {
        int length = Limits.Grow(file, Count, "edge", Limits.BytesPerEdge);
        Array.Resize(ref _sources, length);
        Array.Resize(ref _targets, length);
        if (_weights is not null)
            Array.Resize(ref _weights, length);
    }
}
