using DistributedGfl.Blocks;

namespace DistributedGfl.Methods;

/// <summary>
/// The steps that make the network lasso's iteration the linearized ADMM of Dijkstra, Hanke, Koenen and Foraita, equations (13) and
/// (14): a dual moves by (lambda w)^2, and every vertex is held back by q, Gershgorin's bound on the matrix of those squares.
/// </summary>
internal sealed class GershgorinSteps
{
    private readonly Block _block;
    private readonly double _heaviest, _unit;

    /// <summary>All blocks make theirs together. Unless rho is fixed, the steps are in the unit that its schedule expects.</summary>
    public GershgorinSteps(Workspace work)
    {
        _block = work.Block;
        double own = Enumerable.Range(0, _block.EdgeCount).Select(_block.EdgeWeight).Append(double.Epsilon).Max();
        _heaviest = work.Peers.Combine([], [own]).Maxima[0];
        double[] loads = new double[work.VertexCount];
        for (int e = 0; e < work.Edges.Count; e++)
        {
            loads[work.Edges.Sources[e]] += Square(e);
            loads[work.Edges.Targets[e]] += Square(e);
        }

        for (int c = 0; c < _block.Border.Count; c++)
            loads[_block.Border.Vertices[c]] += Square(work.Edges.Count + c);
        double load = work.Peers.Combine([], [loads.Append(1).Max()]).Maxima[0];
        _unit = work.Settings.Options.Rho is null ? 1 / load : Math.Clamp(Math.Pow(work.Settings.Lambda * _heaviest, 2), 1e-150, 1e150);
        Stiffness = _unit * load;
    }

    /// <summary>q / 2.</summary>
    public double Stiffness { get; }

    public double Step(int e) => _unit * Square(e);

    private double Square(int e) => Math.Max(Math.Pow(_block.EdgeWeight(e) / _heaviest, 2), 1e-30);
}
