using System.Runtime.CompilerServices;
using DistributedGfl.Structured;
using DistributedGfl.Threading;

namespace DistributedGfl.Regressions;

/// <summary>
/// A primal-dual interior-point method for regressions on a graph, with Mehrotra's predictor and corrector. Each edge's penalty, and
/// each coefficient's under sparsity, is one of the <see cref="Cones"/>. It takes a few tens of steps whatever the features' units.
/// </summary>
internal sealed class PrimalDualNewton
{
    private const double ShareOfReach = 0.99;

    /// <summary>An imbalance that the certificate takes for rounding, so that it needs no repair.</summary>
    private const double Balanced = 0.3 * DualPoint.Rounding;
    private const int MostSteps = 200, MostIdle = 12, MostRuns = 3;

    private readonly WholeRegression _problem;
    private readonly Design _design;
    private readonly BlockCholesky _system;
    private readonly Team _team;
    private readonly RowGroups _groups;
    private readonly Cones _cones;
    private readonly RowDuals _rows;
    private readonly int _width, _flows;

    /// <summary>A cone's row is its strength times a difference over an edge, or after those, times a coefficient.</summary>
    private readonly double[] _strengths;
    private readonly double[] _sizes, _x, _move, _slopeChanges, _duals, _change, _part;
    private readonly Wide[] _remainders;
    private readonly double _firstObjective;

    /// <summary>The square of how far the coefficients may have to go, each times the size of its feature.</summary>
    private double _range;

    /// <summary>The least objective seen.</summary>
    private double _ceiling;
    private double _lastStep;

    private PrimalDualNewton(WholeRegression problem, double[] sizes, BlockCholesky system, double[] start, double ceiling, Team team)
    {
        (_problem, _design, _sizes, _system, _team, _x, _width) = (problem, problem.Design, sizes, system, team, start, problem.Width);
        (_flows, _firstObjective) = (problem.Edges.Count * _width, problem.Objective(start));
        _ceiling = Math.Min(ceiling, _firstObjective);
        double enough = problem.LargestFlow(_ceiling);
        int count = _flows + (problem.Sparsity > 0 ? start.Length : 0), vectors = problem.IsSeparable ? 0 : problem.Edges.Count;
        _strengths =
            [.. Enumerable.Range(0, count).Select(i => i < _flows ? Math.Min(enough, problem.Edges[i / _width].Weight) : problem.Sparsity)];
        _groups = RowGroups.Runs([.. Enumerable.Range(0, count + 1).Where(i => i >= vectors * _width || i % _width == 0)]);
        (_move, _remainders, _slopeChanges) = (new double[start.Length], new Wide[start.Length], new double[_design.Weights.Length]);
        (_duals, _change, _part) = (new double[count], new double[count], new double[count]);
        Differences(Array.ConvertAll(start, value => (Wide)value), _change);
        double mu = _firstObjective / (_groups.Count + _design.Weights.Length);
        (_cones, _rows) = (new Cones(_groups, team, [.. _change], mu), new RowDuals(_design, mu));
        double square = _design.Loss is LeastSquares ? _design.Responses.Sum(y => y * y) / _design.Responses.Length : 100;
        _range = 100 * square * problem.VertexCount;
    }

    /// <summary>
    /// The best point on the way to a gap far below the tolerance, or null if there was none. Capacities that no flow needs only cost
    /// digits, so if a run falls short but shows that the optimum is much lower than was known, it is repeated with lower ones.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="sizes">The typical size of each feature.</param>
    /// <param name="system">The plan of the factor.</param>
    /// <param name="start">The coefficients that every vertex starts from.</param>
    /// <param name="tolerance">The relative gap that is to be proven.</param>
    /// <param name="team">The threads.</param>
    /// <param name="hurry">Ends the run.</param>
    public static InteriorFit? Solve(
        WholeRegression problem, double[] sizes, BlockCholesky system, double[] start, double tolerance, Team team, CancellationToken hurry)
    {
        (InteriorFit? Point, double Error) best = (null, double.PositiveInfinity);
        double ceiling = double.PositiveInfinity;
        for (int run = 0; run < MostRuns && !(best.Error < 1e-2 * tolerance); run++)
        {
            double[] x = [.. Enumerable.Repeat(start, problem.VertexCount).SelectMany(one => one)];
            var method = new PrimalDualNewton(problem, sizes, system, x, ceiling, team);
            var found = method.Run(Math.Max(1e-4 * tolerance, 1e-14), hurry);
            (best, ceiling) = (found.Error < best.Error ? found : best, method._ceiling);
            if (!(10 * problem.LargestFlow(ceiling) < method._strengths.Take(method._flows).DefaultIfEmpty().Max())
                || hurry.IsCancellationRequested)
                break;
        }

        return best.Point;
    }

    private (InteriorFit? Point, double Error) Run(double gap, CancellationToken hurry)
    {
        (InteriorFit? Point, double Error) best = (null, double.PositiveInfinity);
        double least = double.PositiveInfinity, lastLeft = double.PositiveInfinity;
        for (int steps = 0, idle = 0; steps < MostSteps && idle++ < MostIdle && _firstObjective > 0; steps++)
        {
            var (left, imbalance) = Imbalance();
            double objective = _problem.Loss(_x) + _cones.Penalty(), misfit = Misfit();
            double error = misfit + _cones.Gap(0) + (objective * Math.Min(1, imbalance * Math.Max(1, gap / Balanced)));
            (idle, _ceiling) = (error < 0.9 * least || Gap(0) > 1e-2 * objective ? 0 : idle, Math.Min(_ceiling, objective));
            if (error < least)
                (least, best) = (error, (Point(), objective <= 1e-32 * _firstObjective ? 0 : error / objective));

            // A step takes its own share off the remainders, unless the damping holds it back.
            _range *= imbalance > Balanced && left > (1 - (0.5 * _lastStep)) * lastLeft ? 30 : 1;
            lastLeft = left;
            if (error <= gap * objective || objective <= 1e-32 * _firstObjective || !Step(objective, misfit, imbalance, hurry))
                break;
        }

        return best;
    }

    private InteriorFit Point()
    {
        double[] flow = [.. _cones.Duals.Take(_flows).Zip(_strengths, (dual, strength) => dual * strength)];
        return new InteriorFit([.. _x], flow, new TermDuals([.. _rows.Slopes], _cones.Duals[_flows..]));
    }

    private bool Step(double objective, double misfit, double imbalance, CancellationToken hurry)
    {
        if (!_cones.Scale())
            return false;
        _rows.Scale();
        double gap = Gap(0);

        // A slight pull towards the present point settles the directions that nothing else does, as collinear features leave.
        Assemble(Math.Max(1e-4 * Math.Min(gap, objective), 1e-14 * objective) / _range);
        _system.Factorise(_team, hurry);
        double reach = Direct(rounds: 1);

        // Mu waits for the remainders, and for the logistic loss, which is not linear, until pulls agree with margins.
        double lag = Math.Max(1e-3 * imbalance * objective, _design.Loss is LogisticLoss ? 0.1 * (misfit - _rows.Gap(0)) : 0);
        double mu = Math.Max(gap * Math.Pow(Gap(Math.Min(1, reach)) / gap, 3), Math.Min(gap, lag)) / (_groups.Count + _rows.BoundCount);
        _cones.Correct(mu);
        _rows.Correct(mu);
        double step = _lastStep = Math.Min(1, ShareOfReach * Direct(rounds: 2));
        if (!(step > 1e-9) || hurry.IsCancellationRequested)
            return false;
        Dense.Add(_x, step, _move);
        _cones.Advance(step);
        _rows.Advance(step, _slopeChanges);
        return true;
    }

    private double Gap(double step) => _cones.Gap(step) + _rows.Gap(step);

    /// <summary>The rows' share of the duality gap.</summary>
    private double Misfit()
    {
        double sum = 0;
        for (int v = 0; v < _problem.VertexCount; v++)
        {
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
                sum += _design.Weights[row] * _design.Loss.Gap(Prediction(v, row), _design.Responses[row], _rows.Slopes[row]);
        }

        return sum;
    }

    private double Prediction(int v, int row) => Dense.Dot(_design[row], _x.AsSpan(v * _width));

    /// <summary>The size of the remainders, with each coordinate in the units of its feature, and its share of their terms.</summary>
    private (double Size, double Share) Imbalance()
    {
        Array.Clear(_slopeChanges);
        Array.Clear(_move);
        FindRemainders(_cones.Duals);
        double left = 0, terms = double.Epsilon;
        for (int i = 0, k = 0; i < _x.Length; k = ++i % _width)
        {
            left += Math.Abs(_remainders[i].High) / _sizes[k];
            terms += (k < _width - 1 ? _design.Loss.Ridge * Math.Abs(_x[i]) : 0) / _sizes[k];
        }

        for (int i = 0; i < _strengths.Length; i++)
            terms += (i < _flows ? DualPoint.ShareOfFlow : 1) * _strengths[i] * Math.Abs(_cones.Duals[i]) / _sizes[i % _width];
        for (int row = 0; row < _design.Weights.Length; row++)
            terms += _width * _design.Weights[row] * Math.Abs(_rows.Slopes[row]);
        return (left, Math.Min(1, left / terms));
    }

    /// <summary>
    /// Finds the changes that leave no remainder, and returns how far they can go. A second round mends the first's rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Direct(int rounds)
    {
        _cones.AimDuals(_duals);
        Array.Clear(_move);
        Array.Clear(_change);
        for (int v = 0; v < _problem.VertexCount; v++)
        {
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
                _slopeChanges[row] = _rows.Aim(row, Prediction(v, row));
        }

        for (int round = 0; round < rounds; round++)
        {
            FindRemainders(_duals);
            _system.Solve(_remainders);
            for (int v = 0; v < _problem.VertexCount; v++)
            {
                for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
                    _slopeChanges[row] -= _rows.Stiffness[row] * Wide.Dot(_design[row], _remainders.AsSpan(v * _width)).High;
            }

            for (int i = 0; i < _move.Length; i++)
                _move[i] -= _remainders[i].High;
            Differences(_remainders, _part);
            Dense.Add(_change, -1, _part);
            _cones.Weigh(_part);
            Dense.Add(_duals, -1, _part);
        }

        return Math.Min(_groups.Count > 0 ? _cones.Direct(_change, _duals) : double.PositiveInfinity, _rows.Direct(_slopeChanges));
    }

    /// <summary>The sum of all terms' slopes at each vertex, after the changes so far and with the given duals of the cones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRemainders(double[] duals)
    {
        for (int v = 0; v < _problem.VertexCount; v++)
        {
            var sum = _remainders.AsSpan(v * _width, _width);
            for (int k = 0, i = v * _width; k < _width; k++, i++)
                sum[k] = (k < _width - 1 ? _design.Loss.Ridge * Wide.Sum(_x[i], _move[i]) : 0)
                    + (_flows < duals.Length ? _problem.Sparsity * (Wide)duals[_flows + i] : 0);
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
            {
                var force = _design.Weights[row] * Wide.Sum(_rows.Slopes[row], _slopeChanges[row]);
                var z = _design[row];
                for (int k = 0; k < _width; k++)
                    sum[k] += force * z[k];
            }
        }

        for (int e = 0, i = 0; i < _flows; e++)
        {
            for (int k = 0, s = _problem.Edges.Sources[e] * _width, t = _problem.Edges.Targets[e] * _width; k < _width; k++, i++)
            {
                _remainders[s + k] += _strengths[i] * duals[i];
                _remainders[t + k] -= _strengths[i] * duals[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Differences(Wide[] x, double[] rows)
    {
        for (int e = 0, i = 0; i < _flows; e++)
        {
            for (int k = 0, s = _problem.Edges.Sources[e] * _width, t = _problem.Edges.Targets[e] * _width; k < _width; k++, i++)
                rows[i] = _strengths[i] * (x[s + k] - x[t + k]).High;
        }

        for (int i = _flows; i < rows.Length; i++)
            rows[i] = _strengths[i] * x[i - _flows].High;
    }

    /// <summary>Newton's matrix, with a multiple of the features' squares on its diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(double damping)
    {
        Wide[] common = new Wide[_width * _width], block = new Wide[common.Length];
        for (int k = 0; k < _width; k++)
            common[k * (_width + 1)] = Wide.Sum(damping * _sizes[k] * _sizes[k], k < _width - 1 ? _design.Loss.Ridge : 0);
        _system.Clear();
        int run = _problem.IsSeparable ? 1 : _width, group = 0;
        for (int e = 0; e < _problem.Edges.Count; e++)
        {
            Array.Clear(block);
            for (int k = 0; k < _width; k += run)
                AddCone(block, k, group++);
            _system.Join(_problem.Edges.Sources[e], _problem.Edges.Targets[e], block);
        }

        for (int v = 0; v < _problem.VertexCount; v++)
        {
            common.CopyTo(block, 0);
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
                AddOuter(block, _design.Weights[row] * _rows.Stiffness[row], _design[row]);
            for (int k = 0; k < _width && _problem.Sparsity > 0; k++)
                AddCone(block, k, group++);
            _system.Add(v, block);
        }
    }

    /// <summary>Adds the matrix of <see cref="Cones.Weigh"/> times the strength squared: at coordinate k, or for a vector at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddCone(Wide[] block, int k, int group)
    {
        var w = _cones.Scaling(group, out double eta);
        double ratio = _strengths[_groups.Start(group)] / eta, stiffness = ratio * ratio;
        if (w.Length == 1)
        {
            block[k * (_width + 1)] += stiffness / (1 + (2 * w[0] * w[0]));
            return;
        }

        Wide square = 0.5;
        foreach (double part in w)
            square += (Wide)part * part;
        var root = square.InverseRoot();
        AddOuter(block, -stiffness * root * root, w);
        for (int j = 0; j < _width; j++)
            block[j * (_width + 1)] += stiffness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddOuter(Wide[] block, Wide factor, ReadOnlySpan<double> z)
    {
        for (int k = 0; k < z.Length; k++)
        {
            var scaled = factor * z[k];
            for (int j = k; j < z.Length; j++)
                block[(k * z.Length) + j] += scaled * z[j];
        }
    }
}
