using System.Runtime.CompilerServices;
using DistributedGfl.Recovery;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>
/// Multi-SSSA, equations (8) to (12) of Isaac et al., over-relaxed. Each split is stored as the one number that is thresholded: the
/// part within the threshold is the Bregman variable, and the rest is A or B.
/// </summary>
internal sealed class SplitBregman : IScheme
{
    private const double Relaxation = 1.8;
    private const int Tile = 32;

    private readonly Composite _problem;
    private readonly GraphDifferences _graph;
    private readonly Sylvester _sylvester;
    private readonly TaperRepair _repair;
    private readonly double[] _pull, _x, _ofValues, _ofDifferences, _theta, _duals;
    private readonly int[] _regions;
    private readonly double _curvature;
    private readonly int _atoms;
    private double _mu1 = 1, _mu2 = 1;
    private int _steps;

    public SplitBregman(Composite problem, double[] dictionary)
    {
        (_problem, _graph) = (problem, (GraphDifferences)problem.Structure);
        _atoms = _graph.Width;
        (_sylvester, _repair) = (new Sylvester(dictionary, _atoms, _graph.Graph, problem.Loop), new TaperRepair(problem, _graph));
        (_pull, _x) = (new double[problem.Length], new double[problem.Length]);
        (_ofValues, _ofDifferences) = (new double[problem.Length], new double[_graph.RowCount]);
        (_theta, _duals, _regions) = (new double[problem.Design.RowCount], new double[_graph.RowCount], new int[problem.Length]);
        problem.Design.ApplyTransposed(problem.Response, _pull, problem.Team);
        _curvature = Dot(dictionary, dictionary) is > 0 and var trace ? trace / _atoms : 1;
        Retune(0.1 * _curvature, _curvature);
    }

    public int Stride => Math.Max(40, _steps / 5);

    public bool Step()
    {
        EachTile(Gather);
        _sylvester.Solve(_x);
        EachTile(Scatter);
        _problem.Team.Ranges(_graph.Edges.Count, StepEdges);
        if (++_steps is 10 or 20 or 40 or 80 or 160 or 320)
            Balance();
        return true;
    }

    public Certificate Certify(double[] fit)
    {
        _problem.Team.Ranges(_graph.Edges.Count, (begin, end) =>
        {
            for (int e = begin; e < end; e++)
            {
                double weight = _graph.Edges[e].Weight;
                Threshold(
                    _duals.AsSpan(e * _atoms, _atoms), 0, _ofDifferences.AsSpan(e * _atoms), weight > 0 ? _mu2 / weight : 0, Limit(e));
            }
        });
        AverageRegions(fit);
        Threshold(fit, 1, fit, -1, _problem.Sparsity / _mu1);
        return _repair.Certify(fit, _problem.Residual(_x, _theta), _duals);
    }

    /// <summary>The mean of the values' split over each run of an atom in which B is zero. That makes the fit exactly flat there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageRegions(double[] fit)
    {
        var sets = new Graphs.DisjointSets(_regions);
        _problem.Team.Ranges(_graph.Edges.Count, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int e = begin; e < end; e++)
            {
                var (s, t, _) = _graph.Edges[e];
                double limit = Limit(e);
                for (int k = 0; k < _atoms; k++)
                {
                    if (Math.Abs(_ofDifferences[(e * _atoms) + k]) < limit)
                        sets.Join((s * _atoms) + k, (t * _atoms) + k);
                }
            }
        });
        new Face(_regions, sets.Number()).Average(_ofValues, fit);
    }

    private double Limit(int e) => _problem.Lambda * _graph.Edges[e].Weight / _mu2;

    private void EachTile(Action<int, int, Span<double>> body) => _problem.Team.Ranges(_graph.Graph.VertexCount, (begin, end) =>
    {
        double[] scratch = new double[(Tile + 1) * _atoms];
        for (int v = begin; v < end; v += Tile)
            body(v, Math.Min(end, v + Tile), scratch);
    });

    /// <summary>The right side of (8), in the eigenvectors' coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(int begin, int end, Span<double> scratch)
    {
        var incidence = _graph.Incidence;
        Span<double> side = scratch[..((end - begin) * _atoms)], reflected = scratch[^_atoms..];
        Threshold(side, _mu1, _ofValues.AsSpan(begin * _atoms), -2 * _mu1, _problem.Sparsity / _mu1);
        Add(side, 1, _pull.AsSpan(begin * _atoms));
        for (int v = begin; v < end; v++)
        {
            int leaving = incidence.FirstOut[v + 1] - incidence.FirstOut[v];
            for (int i = 0, degree = incidence.Degree(v); i < degree; i++)
            {
                int e = i < leaving ? incidence.FirstOut[v] + i : incidence.Entering[incidence.FirstIn[v] + i - leaving];
                Threshold(reflected, 1, _ofDifferences.AsSpan(e * _atoms), -2, Limit(e));
                Add(side.Slice((v - begin) * _atoms, _atoms), i < leaving ? _mu2 : -_mu2, reflected);
            }
        }

        _sylvester.Basis.Multiply(side, _x.AsSpan(begin * _atoms));
    }

    /// <summary>Takes X back to the atoms' coordinates, and steps its own split.</summary>
    private void Scatter(int begin, int end, Span<double> scratch)
    {
        Span<double> x = _x.AsSpan((begin * _atoms)..(end * _atoms)), split = _ofValues.AsSpan(begin * _atoms, x.Length);
        _sylvester.Basis.MultiplyTransposed(x, scratch);
        scratch[..x.Length].CopyTo(x);
        Threshold(split, 1 - Relaxation, split, Relaxation, _problem.Sparsity / _mu1);
        Add(split, Relaxation, x);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepEdges(int begin, int end)
    {
        for (int e = begin; e < end; e++)
        {
            var split = _ofDifferences.AsSpan(e * _atoms, _atoms);
            Threshold(split, 1 - Relaxation, split, Relaxation, Limit(e));
            Add(split, Relaxation, _x.AsSpan(_graph.Edges.Sources[e] * _atoms));
            Add(split, -Relaxation, _x.AsSpan(_graph.Edges.Targets[e] * _atoms));
        }
    }

    /// <summary>Sets each mu by the size of its duals beside that of its values.</summary>
    private void Balance()
    {
        double mu1 = 2 * _mu1 * Ratio(_ofValues, _ => _problem.Sparsity / _mu1), mu2 = 2 * _mu2 * Ratio(_ofDifferences, Limit);
        Retune(Math.Clamp(mu1, 1e-6 * _curvature, 10 * _curvature), Math.Clamp(mu2, 1e-6 * _curvature, 1e4 * _curvature));

        double Ratio(double[] split, Func<int, double> limitOf)
        {
            double within = 0, beyond = double.Epsilon;
            double[] part = new double[_atoms];
            for (int row = 0; row < split.Length / _atoms; row++)
            {
                Threshold(part, 0, split.AsSpan(row * _atoms), 1, limitOf(row));
                within += Dot(part, part);
                Add(part, -1, split.AsSpan(row * _atoms));
                beyond += Dot(part, part);
            }

            return Math.Sqrt(within / beyond);
        }
    }

    /// <summary>The duals are mu times the Bregman variables, and stay as they are.</summary>
    private void Retune(double mu1, double mu2)
    {
        Threshold(_ofValues, 1, _ofValues, (_mu1 / mu1) - 1, _problem.Sparsity / _mu1);
        for (int e = 0; e < _graph.Edges.Count; e++)
            Threshold(_ofDifferences.AsSpan(e * _atoms, _atoms), 1, _ofDifferences.AsSpan(e * _atoms), (_mu2 / mu2) - 1, Limit(e));
        (_mu1, _mu2) = (mu1, mu2);
        _sylvester.Factor(mu1, mu2);
    }
}
