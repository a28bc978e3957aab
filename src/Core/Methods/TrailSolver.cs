using DistributedGfl.Blocks;
using DistributedGfl.Direct;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;
using DistributedGfl.Structured;

namespace DistributedGfl.Methods;

/// <summary>
/// The fused lasso along each trail of a cover, with a value for every stop. The trails are one broken chain, which is solved directly.
/// </summary>
internal sealed class TrailSolver
{
    private readonly Workspace _whole, _chain;
    private readonly int[] _onward;

    public TrailSolver(Workspace whole, TrailCover cover)
    {
        (_whole, Vertices) = (whole, cover.Vertices);
        (Targets, Weights, Fit) = (new double[Vertices.Length], Vectors.Filled(Vertices.Length, 1), new double[Vertices.Length]);
        int[] sources = [.. Enumerable.Range(0, Vertices.Length).Where(stop => cover.Onward[stop] >= 0)];
        _onward = Array.ConvertAll(sources, stop => cover.Onward[stop]);
        var edges = new EdgeList(
            sources, Array.ConvertAll(sources, stop => stop + 1), Array.ConvertAll(_onward, e => whole.Edges[e].Weight), sources.Length);
        var block = new Block(0, Vertices.Length, null, edges, Border.None, [], new Rows(null, 1, Targets, Weights));
        _chain = new Workspace(block, whole.Settings with { Model = new Model(), Holdout = null }, whole.Peers.Link, whole.Team);
        for (int link = 0; link < _onward.Length; link++)
            _chain.Flow[link] = Direction(link) * whole.Flow[_onward[link]];
    }

    public int[] Vertices { get; }

    public double[] Targets { get; }

    public double[] Weights { get; }

    public double[] Fit { get; }

    /// <summary>The flow that leaves a stop along its trail.</summary>
    public double Outflow(int stop) => _chain.Outflow(stop, 0, 1);

    public void Solve()
    {
        if (Fit.Length > 0)
            Chains.Solve(_chain, Fit);
    }

    /// <summary>Makes the flows along the trails those of the graph's edges.</summary>
    public void PublishFlow()
    {
        for (int link = 0; link < _onward.Length; link++)
        {
            _whole.Flow[_onward[link]] = Direction(link) * _chain.Flow[link];
            _whole.Joined[_onward[link]] = Math.Abs(_chain.Flow[link]) < _chain.InnerCapacity(link);
        }
    }

    private int Direction(int link) => _whole.Edges.Sources[_onward[link]] == Vertices[_chain.Edges.Sources[link]] ? 1 : -1;
}
