using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Prediction;

/// <summary>Predicts vertices of a graph from those of their neighbours whose values are known.</summary>
internal sealed class Neighbourhoods
{
    private readonly EdgeList _edges;
    private readonly Incidence _incidence;
    private readonly GeometricMedian _median;
    private readonly int _width;

    public Neighbourhoods(Graph graph, int width, EdgeNorm norm)
    {
        using var team = new Team(1);
        (_edges, _incidence) = (graph.List, new Incidence(graph.VertexCount, graph.List, [], team));
        (_median, _width) = (new GeometricMedian(width, norm), width);
    }

    /// <summary>Writes the geometric median of v's known neighbours. Returns whether it has any.</summary>
    public bool Predict(int v, ReadOnlySpan<double> values, bool[] known, Span<double> result)
    {
        foreach (var (other, weight) in Of(v))
        {
            if (known[other])
                _median.Add(values.Slice(other * _width, _width), weight);
        }

        return _median.Take(result);
    }

    /// <summary>
    /// Fills in the vertices that are not known, in waves: those next to known ones, then those next to these. The rest become NaN.
    /// Returns how many were reached only after the first wave.
    /// </summary>
    public int Spread(double[] values, bool[] known)
    {
        int later = 0;
        List<int> wave = [.. Enumerable.Range(0, known.Length).Where(v => !known[v])];
        for (bool first = true; wave.Count > 0; first = false)
        {
            var reached = wave.FindAll(v => Predict(v, values, known, values.AsSpan(v * _width, _width)));
            reached.ForEach(v => known[v] = true);
            later += first ? 0 : reached.Count;
            wave = [.. reached.SelectMany(Of).Select(edge => edge.Other).Where(v => !known[v]).Distinct()];
        }

        return later;
    }

    private IEnumerable<(int Other, double Weight)> Of(int v)
    {
        for (int e = _incidence.FirstOut[v]; e < _incidence.FirstOut[v + 1]; e++)
            yield return (_edges.Targets[e], _edges[e].Weight);
        for (int i = _incidence.FirstIn[v]; i < _incidence.FirstIn[v + 1]; i++)
            yield return (_edges.Sources[_incidence.Entering[i]], _edges[_incidence.Entering[i]].Weight);
    }
}
