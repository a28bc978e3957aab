using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// Balances a dual point of a graph's penalty. Theta is moved until the imbalance of each component sums to zero, and what is then
/// left at each vertex is routed to a root, along a spanning forest of the heaviest edges.
/// </summary>
internal sealed class ForestRepair
{
    private readonly Composite _problem;
    private readonly GraphDifferences _graph;
    private readonly List<(int Vertex, int Edge)> _descent = [];
    private readonly List<int> _roots = [];
    private readonly Face _components;
    private readonly LinearOperator _onComponents;

    public ForestRepair(Composite problem, GraphDifferences graph)
    {
        (_problem, _graph) = (problem, graph);
        int width = graph.Width;
        int[] tree = Grow(problem.Design.StoredSquares());
        _components = new Face(
            [.. Enumerable.Range(0, problem.Length).Select(j => (tree[j / width] * width) + (j % width))], _roots.Count * width);
        _onComponents = problem.Design.On(_components, problem.Team);
    }

    /// <summary>Whether sparsity is absent, or too small beside lambda to absorb an imbalance.</summary>
    public static bool IsNeeded(Composite problem) =>
        problem.Sparsity == 0 || (problem.Sparsity < 1e-3 * problem.Lambda && problem.Structure.RowCount > 0);

    /// <summary>Changes theta and the duals, and returns the certificate that they then give.</summary>
    public Certificate Certify(double[] x, double[] theta, double[] duals)
    {
        double[] pull = new double[x.Length];
        Vectors.Threshold(pull, 0, _problem.Imbalance(theta, duals), 1, _problem.Sparsity);
        ZeroSums(theta, _components.Sum(pull), _problem.Allowance(theta, duals));
        double[] left = _problem.Imbalance(theta, duals);
        Vectors.Add(left, -1, pull);
        for (int i = _descent.Count - 1, width = _graph.Width; i >= 0; i--)
        {
            var (v, e) = _descent[i];
            var (s, t, weight) = _graph.Edges[e];
            Vectors.Add(duals.AsSpan(e * width, width), (v == s ? 1 : -1) / weight, left.AsSpan(v * width));
            Vectors.Add(left.AsSpan((s + t - v) * width, width), 1, left.AsSpan(v * width));
        }

        return _problem.Certify(x, theta, duals);
    }

    /// <summary>With B the design summed over components, takes B z off theta, where B'B z = B'theta - target.</summary>
    private void ZeroSums(double[] theta, double[] target, double[] allowance)
    {
        int count = _components.Count, width = _graph.Width;
        var team = _problem.Team;
        double[] sums = new double[count], levels = new double[count], image = new double[theta.Length];
        double[] inverse = Array.ConvertAll(_components.Sum(_problem.Curvatures()), square => 1 / square);
        double[] limit = [.. Enumerable.Range(0, count).Select(c => allowance[(_roots[c / width] * width) + (c % width)] / 4)];
        var gradients = new ConjugateGradients(count, _problem.Loop);
        for (int round = 0; round < 3; round++)
        {
            _onComponents.ApplyTransposed(theta, sums, team);
            Vectors.Add(sums, -1, target);
            int most = (4 * Math.Min(count, 500)) + 10;
            if (gradients.Solve(
                Normal, z => Vectors.Multiply(z, z, inverse), sums, levels, left => LeastSquaresRepair.IsWithin(left, limit), most) == 0)
                return;
            _onComponents.Apply(levels, image, team);
            team.Add(theta, -1, image);
        }

        void Normal(double[] z, double[] result)
        {
            _onComponents.Apply(z, image, team);
            _onComponents.ApplyTransposed(image, result, team);
        }
    }

    /// <summary>
    /// Prim's algorithm, breadth first among equal weights. A root has its tree's largest column, since rounding gathers there.
    /// </summary>
    private int[] Grow(double[] squares)
    {
        int[] tree = new int[_graph.Graph.VertexCount];
        Array.Fill(tree, -1);
        var frontier = new PriorityQueue<(int Vertex, int Edge), (double, int)>();
        foreach (int root in Enumerable.Range(0, tree.Length).OrderByDescending(v => squares[v * _graph.Width]).Where(v => tree[v] < 0))
        {
            _roots.Add(root);
            for (frontier.Enqueue((root, -1), default); frontier.TryDequeue(out var reached, out _);)
            {
                if (tree[reached.Vertex] >= 0)
                    continue;
                tree[reached.Vertex] = _roots.Count - 1;
                if (reached.Edge >= 0)
                    _descent.Add(reached);
                foreach (int e in _graph.EdgesAt(reached.Vertex))
                {
                    var (s, t, weight) = _graph.Edges[e];
                    if (weight * _problem.Lambda > 0 && tree[s + t - reached.Vertex] < 0)
                        frontier.Enqueue((s + t - reached.Vertex, e), (-weight, _descent.Count));
                }
            }
        }

        return tree;
    }
}
