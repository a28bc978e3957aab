using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>Sums the weight of arcs by the label of their heads: a cluster, a part, or -1 for none.</summary>
internal sealed class Links(int labelCount)
{
    private readonly int[] _weight = new int[labelCount + 1];
    private readonly int[] _labels = GC.AllocateUninitializedArray<int>(labelCount + 2);
    private int _count;

    /// <summary>The labels met since the last <see cref="Clear"/>.</summary>
    public ReadOnlySpan<int> Labels => _labels.AsSpan(0, _count);

    public int this[int label] => _weight[label + 1];

    /// <summary>Fetches what a run of vertices will need in one loop, whose cache misses overlap as those of short loops cannot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prefetch(LoadGraph graph, int from, int to, int[] labelOf)
    {
        foreach (int head in graph.Heads.AsSpan(graph.Start[from]..graph.Start[to]))
            Kernels.Prefetch.At(_weight, labelOf[head] + 1);
    }

    /// <summary>Adds the arcs of one vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(LoadGraph graph, int v, int[] labelOf)
    {
        int[] heads = graph.Heads, weight = _weight, labels = _labels;
        int count = _count;
        for (int arc = graph.Start[v], end = graph.Start[v + 1]; arc < end; arc++)
        {
            // Whether a label is new cannot be predicted, so it is always written and only sometimes kept.
            int label = labelOf[heads[arc]], before = weight[label + 1];
            labels[count] = label;
            count += before == 0 ? 1 : 0;
            weight[label + 1] = before + graph.Weight(arc);
        }

        _count = count;
    }

    /// <summary>Adds an arc of weight 1 for each label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> labels)
    {
        int count = _count;
        foreach (int label in labels)
        {
            _labels[count] = label;
            count += _weight[label + 1]++ == 0 ? 1 : 0;
        }

        _count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int label in Labels)
            _weight[label + 1] = 0;
        _count = 0;
    }
}
