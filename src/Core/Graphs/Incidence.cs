using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>
/// The edges at each vertex. Those that leave v are FirstOut[v] up to FirstOut[v + 1]; those that enter it are Entering[i] for i
/// from FirstIn[v] up to FirstIn[v + 1]. Edges that come from outside the graph are numbered after its own.
/// </summary>
internal sealed class Incidence
{
    public Incidence(int vertexCount, EdgeList edges, int[] outsideTargets, Team team)
    {
        FirstOut = GC.AllocateUninitializedArray<int>(vertexCount + 1);
        FirstIn = new int[vertexCount + 2];
        Entering = GC.AllocateUninitializedArray<int>(edges.Count + outsideTargets.Length);
        team.Each(2, (side, _) =>
        {
            if (side == 0)
                ListEntering(edges.Targets.AsSpan(0, edges.Count), outsideTargets);
            else
                ListLeaving(edges.Sources.AsSpan(0, edges.Count));
        });
    }

    public int[] FirstOut { get; }

    public int[] FirstIn { get; }

    public int[] Entering { get; }

    public int Degree(int v) => FirstOut[v + 1] - FirstOut[v] + FirstIn[v + 1] - FirstIn[v];

    private void ListLeaving(ReadOnlySpan<int> sources)
    {
        int[] first = FirstOut;
        Array.Clear(first);
        for (int e = 0; e < sources.Length; e++)
            first[sources[e] + 1] = e + 1;
        for (int v = 1, end = 0; v < first.Length; v++)
            first[v] = end = Math.Max(end, first[v]);
    }

    private void ListEntering(ReadOnlySpan<int> targets, ReadOnlySpan<int> outsideTargets)
    {
        // Counts sit two places up, so that filling moves each start into its place.
        int[] first = FirstIn, entering = Entering;
        foreach (int v in targets)
            first[v + 2]++;
        foreach (int v in outsideTargets)
            first[v + 2]++;
        for (int v = 2, sum = 0; v < first.Length; v++)
            first[v] = sum += first[v];
        for (int e = 0; e < targets.Length; e++)
            entering[first[targets[e] + 1]++] = e;
        for (int c = 0; c < outsideTargets.Length; c++)
            entering[first[outsideTargets[c] + 1]++] = targets.Length + c;
    }
}
