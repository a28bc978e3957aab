using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Losses;
using DistributedGfl.Recovery;

namespace DistributedGfl.Regressions;

/// <summary>The regressions of one block's vertices.</summary>
internal sealed class BlockRegression : BlockLoss, IProximal
{
    private readonly BarrierFinish _finish;
    private double[]? _provingFlow;
    private Certificate _last;

    /// <summary>The point that proves a rescued fit, until that is certified.</summary>
    private InteriorFit? _proof;

    /// <summary>All blocks make theirs together.</summary>
    public BlockRegression(Workspace work, Design design, Frame frame)
        : base(Start(work, design, frame), Masses(work, design))
    {
        (Design, Frame, Regressions) = (design, frame, new VertexRegressions(work, design, frame));
        (Duals, _finish) = (Regressions.NewDuals(), new BarrierFinish(work, design));
        Observed = new double[Values.Length];
        for (int v = 0; v < design.VertexCount; v++)
            Observed.AsSpan(v * design.Width, design.Width).Fill(Math.Min(1, design.RowsAt(v)));
    }

    public Design Design { get; }

    public Frame Frame { get; }

    public VertexRegressions Regressions { get; }

    /// <summary>The duals of the iteration's last step.</summary>
    public TermDuals Duals { get; }

    public override IProximal Proximal => this;

    public override double[]? ProvingFlow => _provingFlow;

    /// <summary>Only the plain algorithm calls this, and its frame is the data's own.</summary>
    public void Apply(int v, double curvature, Span<double> x) => Regressions.Step(v, curvature, x, Duals, stackalloc double[3 * x.Length]);

    public override Iteration? OwnIteration(Workspace work, Scaling scaling, IterationState? state) =>
        work.Settings.Options.Rho is null ? new HalpernIteration(work, this, scaling, state) : null;

    /// <summary>One least-squares regression for all; zero for a classifier. All blocks call it together.</summary>
    public static double[] Pooled(Workspace work, Design design, Frame frame)
    {
        double[] x = new double[design.Width];
        if (design.Loss is not LeastSquares)
            return x;
        var (hessian, pooled) = frame.Pool(work, design);
        var system = new PivotedCholesky(design.Width);
        system.Factorise(hessian);
        system.Solve(pooled);
        frame.PointOut(pooled, x);
        return x;
    }

    public override double[]? Rescue(Workspace work, int iterations, CancellationToken hurry)
    {
        var found = work.Settings.Options.Rho is null ? _finish.Try(iterations, _last, hurry) : null;
        _proof = found?.Proof;
        return found?.Fit;
    }

    /// <summary>The flow that proves the bound stands in for the block's own only while the gap is summed.</summary>
    public override Certificate Certify(Workspace work, Survey survey, double[] fit)
    {
        double[] flow = [.. work.Flow];
        _proof?.Flow.CopyTo(work.Flow, 0);
        var dual = new DualPoint(work, this, fit, _proof);
        if (_proof is null || !dual.Audit().IsBalanced)
            new FlowRepair(work, dual, Frame).Run();
        _proof = null;
        _last = dual.Certify();
        _provingFlow = work.Settings.Options.KeepDuals ? [.. work.Flow] : null;
        flow.CopyTo(work.Flow, 0);
        return _last;
    }

    /// <summary>A coefficient is zero on a region unless the slope of its absolute value is at one end of its range throughout.</summary>
    public override void Polish(Workspace work, Regions regions, double[] fit, int begin, int end)
    {
        if (work.Settings.Model.Sparsity == 0 || work.Peers.Combine([Duals.Signs.AsSpan().ContainsAnyExcept(0) ? 1 : 0], []).Sums[0] == 0)
            return;
        double[] signs = [.. Duals.Signs];
        RegionAveraging.Flatten(work, regions, signs, begin, end);
        for (int at = 0; at < fit.Length; at += work.Width)
        {
            for (int i = at + begin; i < at + end; i++)
                fit[i] = Math.Abs(signs[i]) < 1 - 1e-12 ? 0 : fit[i];
        }
    }

    private static double[] Start(Workspace work, Design design, Frame frame)
    {
        double[] values = new double[design.VertexCount * design.Width], pooled = Pooled(work, design, frame);
        for (int at = 0; at < values.Length; at += design.Width)
            pooled.CopyTo(values, at);
        return values;
    }

    /// <summary>The typical curvature of each vertex's rows, or the mean of the others' where it has none.</summary>
    private static double[] Masses(Workspace work, Design design)
    {
        double[] masses = new double[design.VertexCount];
        for (int v = 0; v < masses.Length; v++)
        {
            for (int row = design.First[v]; row < design.First[v + 1]; row++)
                masses[v] += design.Loss.Curvature * design.Weights[row];
        }

        double[] total = work.Peers.Combine([masses.Sum(), masses.Count(mass => mass > 0)], []).Sums;
        masses.AsSpan().Replace(0, total[1] > 0 ? total[0] / total[1] : 1);
        return masses;
    }
}
