using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// Makes a dual point of sparse coding feasible by scaling it down only near the vertices where it is not. One factor for all would
/// be set by the worst of them, and a long series would need more iterations than a short one.
/// </summary>
internal sealed class TaperRepair(Composite problem, GraphDifferences graph)
{
    private const int MostSweeps = 16;

    private readonly double[] _cut = new double[graph.Graph.VertexCount];

    /// <summary>
    /// Where a neighbour's cut is larger, its edge unbalances a vertex. This ratio of cuts keeps that within half its own gain.
    /// </summary>
    private readonly double[] _decay = [.. Enumerable.Range(0, graph.Graph.VertexCount)
        .Select(v => 2 * problem.Lambda * graph.EdgesAt(v).Sum(e => graph.Edges[e].Weight))
        .Select(load => load / (load + problem.Sparsity))];

    private ForestRepair? _forest;

    /// <summary>Changes theta and the duals, and returns the certificate that they then give.</summary>
    public Certificate Certify(double[] x, double[] theta, double[] duals)
    {
        if (problem.Sparsity == 0)
            return Route(x, theta, duals);
        Certificate? routed = ForestRepair.IsNeeded(problem) ? Route(x, [.. theta], [.. duals]) : null;
        int width = graph.Width, channels = theta.Length / _cut.Length;
        double[] imbalance = problem.Imbalance(theta, duals);
        problem.Team.Ranges(_cut.Length, (begin, end) =>
        {
            for (int v = begin; v < end; v++)
            {
                double largest = 0;
                foreach (double own in imbalance.AsSpan(v * width, width))
                    largest = double.MaxNative(largest, Math.Abs(own));
                _cut[v] = Math.Clamp(2 * (largest - problem.Sparsity) / problem.Sparsity, 0, 1);
            }
        });
        for (int sweep = 0; sweep < MostSweeps && Spread(backwards: sweep % 2 == 1);)
            sweep++;
        for (int v = 0; v < _cut.Length; v++)
            Vectors.Add(theta.AsSpan(v * channels, channels), -_cut[v], theta.AsSpan(v * channels));
        for (int e = 0; e < graph.Edges.Count; e++)
            Vectors.Add(
                duals.AsSpan(e * width, width),
                -Math.Max(_cut[graph.Edges.Sources[e]], _cut[graph.Edges.Targets[e]]),
                duals.AsSpan(e * width));
        var tapered = problem.Certify(x, theta, duals);
        return routed?.Gap < tapered.Gap ? routed.Value : tapered;
    }

    private Certificate Route(double[] x, double[] theta, double[] duals) =>
        (_forest ??= new ForestRepair(problem, graph)).Certify(x, theta, duals);

    /// <summary>Returns whether any cut grew.</summary>
    private bool Spread(bool backwards)
    {
        bool grew = false;
        for (int i = 0; i < graph.Edges.Count; i++)
        {
            var (s, t, _) = graph.Edges[backwards ? graph.Edges.Count - 1 - i : i];
            var (low, high) = _cut[s] < _cut[t] ? (s, t) : (t, s);
            grew |= _cut[low] < _decay[low] * _cut[high];
            _cut[low] = Math.Max(_cut[low], _decay[low] * _cut[high]);
        }

        return grew;
    }
}
