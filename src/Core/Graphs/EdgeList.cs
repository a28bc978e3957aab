using System.Runtime.CompilerServices;

namespace DistributedGfl.Graphs;

/// <summary>Edges as flat arrays, of which the first <paramref name="Count"/> entries are used. No weights means weights of 1.</summary>
internal sealed record EdgeList(int[] Sources, int[] Targets, double[]? Weights, int Count)
{
    /// <summary>Both directions of every edge must fit one array.</summary>
    public const int MostEdges = 1_000_000_000;

    public Edge this[int e] => new(Sources[e], Targets[e], Weights?[e] ?? 1);

    /// <summary>Whether edge e leads from vertex e to e + 1, for as many as there are sources.</summary>
    [MethodImpl(Hot.Loop)]
    public static bool AreChain(ReadOnlySpan<int> sources, ReadOnlySpan<int> targets)
    {
        targets = targets[..sources.Length];
        for (int e = 0; e < sources.Length; e++)
        {
            if (sources[e] != e || targets[e] != e + 1)
                return false;
        }

        return true;
    }

    [MethodImpl(Hot.Loop)]
    public static EdgeList OfGrid(int[] shape, int cells, int count)
    {
        int[] sources = GC.AllocateUninitializedArray<int>(count), targets = GC.AllocateUninitializedArray<int>(count);
        int[] position = new int[shape.Length];
        for (int v = 0, e = 0; v < cells; v++)
        {
            for (int axis = shape.Length - 1, stride = 1; axis >= 0; stride *= shape[axis--])
            {
                if (position[axis] + 1 < shape[axis])
                    (sources[e], targets[e++]) = (v, v + stride);
            }

            for (int axis = shape.Length - 1; axis >= 0 && ++position[axis] == shape[axis]; axis--)
                position[axis] = 0;
        }

        return new EdgeList(sources, targets, null, count);
    }
}
