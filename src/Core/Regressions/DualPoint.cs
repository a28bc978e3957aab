using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Regressions;

/// <summary>
/// A dual for every term of a block's regressions. With the flow it bounds the optimum if each lies in its range and, at every
/// vertex, the remainder  sum of a t z + ridge * shrunk + sparsity * sign + outflow  is zero.
/// </summary>
internal sealed class DualPoint
{
    /// <summary>Flows that cancel in an outflow still leave their last digits in it, so they count as terms with this share.</summary>
    public const double ShareOfFlow = 1e-3;

    /// <summary>The curvature of the step that chooses the duals, as a share of a vertex's own.</summary>
    private const double Slackness = 1e-3;

    /// <summary>Remainders above this share of the terms that they are summed from are not rounding, and void the bound.</summary>
    public const double Rounding = 1e-12;

    private readonly Workspace _work;
    private readonly BlockRegression _regression;
    private readonly Design _design;
    private readonly RegressionLoss _loss;
    private readonly TermDuals _duals;
    private readonly double[] _fit, _shrunk;
    private readonly double _sparsity;
    private readonly int _width;

    /// <summary>
    /// Takes over the duals of a proof. Without one, takes those of a long proximal step from the fit, with which each vertex absorbs
    /// what it can of its outflow.
    /// </summary>
    public DualPoint(Workspace work, BlockRegression regression, double[] fit, InteriorFit? proof)
    {
        (_work, _regression, _design, _loss, _fit) = (work, regression, regression.Design, regression.Design.Loss, fit);
        (_width, _sparsity, Remainders) = (work.Width, work.Settings.Model.Sparsity, new double[fit.Length]);
        _shrunk = proof is null ? new double[fit.Length] : proof.Values;
        _duals = proof?.Duals ?? new TermDuals([.. regression.Duals.Slopes], [.. regression.Duals.Signs]);
        if (proof is null)
            work.Team.Ranges(work.VertexCount, Choose);
        for (int v = 0; proof is not null && v < work.VertexCount; v++)
            Refresh(v);
    }

    /// <summary>The remainder of each vertex, in the frame.</summary>
    public double[] Remainders { get; }

    /// <summary>Adds how freely the duals of v can change the remainder, and returns how many of them can change at all.</summary>
    public int AddGive(int v, Span<double> matrix)
    {
        Span<double> z = stackalloc double[_width];
        int free = _loss.Ridge > 0 ? _width - 1 : 0;
        if (free > 0)
            Dense.Add(matrix, _loss.Ridge, _regression.Frame.RidgeHessian);
        for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
        {
            if (_loss.Give(_duals.Slopes[row]) is not (> 0 and var give))
                continue;
            _regression.Frame.SlopeIn(_design[row], z);
            Dense.AddOuter(matrix, _design.Weights[row] * give, z);
            free++;
        }

        for (int k = 0; _sparsity > 0 && k < _width; k++)
        {
            matrix[k * (_width + 1)] += SignGive(v, k);
            free += SignGive(v, k) > 0 ? 1 : 0;
        }

        return free;
    }

    /// <summary>Changes the duals of v so that its remainder grows by the matrix of <see cref="AddGive"/> times the step.</summary>
    public void Move(int v, ReadOnlySpan<double> step)
    {
        Span<double> x = stackalloc double[_width];
        _regression.Frame.PointOut(step, x);
        for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
        {
            ref double slope = ref _duals.Slopes[row];
            slope = _loss.Confine(slope + (_loss.Give(slope) * Dense.Dot(x, _design[row])), _design.Responses[row]);
        }

        Dense.Add(_shrunk.AsSpan(v * _width, _width), 1, x);
        for (int k = 0; _sparsity > 0 && k < _width; k++)
            _duals.Signs[(v * _width) + k] += SignGive(v, k) * step[k] * _regression.Frame.Scales[k] / _sparsity;
        Refresh(v);
    }

    /// <summary>Works the remainder of v out anew.</summary>
    public void Refresh(int v)
    {
        Span<double> remainder = stackalloc double[_width];
        Sum(v, remainder, default);
        _regression.Frame.SlopeIn(remainder, Remainders.AsSpan(v * _width, _width));
    }

    /// <summary>
    /// Whether only rounding is left of the remainders, and the largest share of its range that a dual takes, or 1 if that is more.
    /// All blocks call it together.
    /// </summary>
    public (bool IsBalanced, double Load) Audit()
    {
        double[] sums = new double[2 * _width];
        double load = 1;
        foreach (var part in _work.Team.Map(_work.VertexCount, Audit))
        {
            Dense.Add(sums, 1, part.Sums);
            load = Math.Max(load, part.Load);
        }

        for (int e = 0; e < _work.Block.EdgeCount; e++)
            load = FlowRepair.Length(_work, e) is not 0 and var length ? Math.Max(load, length / _work.Capacity(e)) : load;
        for (int at = 0; at < _work.Flow.Length; at += _width)
        {
            for (int k = 0; k < _width; k++)
                sums[_width + k] += ShareOfFlow * Math.Abs(_work.Flow[at + k]);
        }

        (sums, double[] loads) = _work.Peers.Combine(sums, [load]);
        double[] perSize = [.. Enumerable.Range(0, _width).Select(k => 1 / _regression.Frame.Size(k))];
        return (double.IsFinite(loads[0]) && Dense.Dot(perSize, sums) <= Rounding * Dense.Dot(perSize, sums.AsSpan(_width)), loads[0]);
    }

    /// <summary>
    /// Scales all duals and the block's flow down into their ranges, and sums the gap. It trusts nothing that was done to them before:
    /// if they are not balanced, they are scaled to zero. All blocks call it together.
    /// </summary>
    public Certificate Certify()
    {
        var (balanced, load) = Audit();
        foreach (double[] duals in new[] { _duals.Slopes, _duals.Signs, _shrunk, _work.Flow })
        {
            for (int i = 0; i < duals.Length; i++)
                duals[i] = balanced ? duals[i] / load : 0;
        }

        return Certificate.Of(_work, _fit, OfVertices);
    }

    private double SignGive(int v, int k) => _regression.Weights![v] * Math.Max(0, 1 - Math.Abs(_duals.Signs[(v * _width) + k]));

    private void Choose(int begin, int end)
    {
        double[] point = new double[_width], scratch = new double[3 * _width];
        for (int v = begin; v < end; v++)
        {
            double curvature = Slackness * _regression.Weights![v];
            var shrunk = _shrunk.AsSpan(v * _width, _width);
            for (int k = 0; k < _width; k++)
                shrunk[k] = _work.Outflow(v, k, _width);
            _regression.Frame.SlopeIn(shrunk, scratch.AsSpan(0, _width));
            _regression.Frame.PointIn(_fit.AsSpan(v * _width, _width), point);
            Dense.Add(point, -1 / curvature, scratch);
            _regression.Regressions.Step(v, curvature, point, _duals, scratch);
            _regression.Frame.PointOut(point, shrunk);
            for (int row = _design.First[v]; _regression.Regressions.IsFactorised(v) && row < _design.First[v + 1]; row++)
                _duals.Slopes[row] = Dense.Dot(shrunk, _design[row]) - _design.Responses[row];
            Refresh(v);
        }
    }

    /// <summary>
    /// The remainder of v in the data's units. The sizes of its terms are added to <paramref name="sizes"/>, if that is not empty.
    /// </summary>
    private void Sum(int v, Span<double> remainder, Span<double> sizes)
    {
        for (int k = 0, i = v * _width; k < _width; k++, i++)
        {
            double outflow = _work.Outflow(v, k, _width), ridge = k < _width - 1 ? _loss.Ridge * _shrunk[i] : 0;
            double sign = _sparsity > 0 ? _sparsity * _duals.Signs[i] : 0, sum = outflow + ridge + sign;
            double size = Math.Abs(outflow) + Math.Abs(ridge) + Math.Abs(sign);
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
            {
                double term = _design.Weights[row] * _duals.Slopes[row] * _design[row][k];
                (sum, size) = (sum + term, size + Math.Abs(term));
            }

            remainder[k] = sum;
            if (!sizes.IsEmpty)
                sizes[k] += size;
        }
    }

    /// <summary>
    /// The sizes of the remainders and then of their terms, by coordinate, and the largest share of its range that a dual takes.
    /// </summary>
    private (double[] Sums, double Load) Audit(int begin, int end)
    {
        double[] sums = new double[2 * _width], remainder = new double[_width];
        double load = 0;
        for (int v = begin; v < end; v++)
        {
            Sum(v, remainder, sums.AsSpan(_width));
            for (int k = 0; k < _width; k++)
            {
                sums[k] += Math.Abs(remainder[k]);
                load = _sparsity > 0 ? Math.Max(load, Math.Abs(_duals.Signs[(v * _width) + k])) : load;
            }
        }

        for (int row = _design.First[begin]; row < _design.First[end]; row++)
            load = Math.Max(load, _loss.Load(_duals.Slopes[row]));
        return (sums, load);
    }

    private Certificate OfVertices(int begin, int end)
    {
        double[] remainder = new double[_width];
        Certificate total = default;
        for (int v = begin; v < end; v++)
        {
            ReadOnlySpan<double> x = _fit.AsSpan(v * _width, _width);
            double objective = 0, gap = 0, noise = 0;
            for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
            {
                double prediction = Dense.Dot(x, _design[row]), weight = _design.Weights[row], y = _design.Responses[row];
                objective += weight * _loss.Of(prediction, y);
                gap += weight * _loss.Gap(prediction, y, _duals.Slopes[row]);
                double size = Math.Abs(y);
                for (int k = 0; k < _width; k++)
                    size += Math.Abs(x[k] * _design[row][k]);
                noise += weight * 1e-28 * size * size;
            }

            Sum(v, remainder, default);
            for (int k = 0, i = v * _width; k < _width; k++, i++)
            {
                double ridge = k < _width - 1 ? 0.5 * _loss.Ridge : 0, sign = _sparsity > 0 ? _duals.Signs[i] : 0;
                objective += (ridge * x[k] * x[k]) + (_sparsity * Math.Abs(x[k]));
                gap += (ridge * (x[k] - _shrunk[i]) * (x[k] - _shrunk[i]))
                    + (_sparsity * (Math.Abs(x[k]) - (sign * x[k]))) + Math.Abs(remainder[k] * x[k]);
            }

            // Rows that are fitted to their last digits are fitted exactly, or an objective of zero could never be proven.
            total += new Certificate(objective <= noise && _loss is LeastSquares ? 0 : objective, gap);
        }

        return total;
    }
}
