using DistributedGfl.Generating;
using DistributedGfl.Regressions;

namespace DistributedGfl.Selection;

/// <summary>
/// The degrees of freedom of a smooth loss under the l2 norm. Regions are not free to move: an edge with the difference d resists
/// a turn with the curvature lambda w / |d| (I - d d' / |d|^2). With H the Hessian of the loss on the regions and A that of the whole
/// objective, df is the trace of H / A, which is estimated with random signs and conjugate gradients.
/// </summary>
internal sealed class Sensitivity
{
    private readonly Problem _problem;
    private readonly RowLosses _data;
    private readonly Solution _solution;
    private readonly int _width;

    /// <summary>Each region's own block of A, and the inverse of that on the coordinates that are free.</summary>
    private readonly double[] _blocks, _inverses;
    private readonly List<(int Source, int Target, double Curvature)> _links = [];
    private readonly double[] _directions;

    public Sensitivity(Problem problem, RowLosses data, Solution solution)
    {
        (_problem, _data, _solution, _width) = (problem, data, solution, problem.Width);
        _blocks = new double[checked(solution.RegionCount * _width * _width)];
        EachTerm((region, _, term) => Dense.AddOuter(Block(_blocks, region), 1, term));
        double[] levels = new double[solution.RegionCount * _width];
        for (int v = 0; v < solution.Regions.Length; v++)
        {
            int region = solution.Regions.Span[v];
            solution.Values.Span.Slice(v * _width, _width).CopyTo(levels.AsSpan(region * _width));
            for (int k = 0; k < _width - 1 && problem.Model.Loss is RegressionLoss loss; k++)
                Block(_blocks, region)[k * (_width + 1)] += loss.Ridge;
        }

        levels.AsSpan().Replace(double.NaN, 0);
        _directions = Link(levels);
        _inverses = Invert(levels);
    }

    private delegate void TermAction(int region, long index, ReadOnlySpan<double> term);

    /// <summary>One probe has a variance of at most twice the trace, so small fits, which cost little, get many.</summary>
    public double Trace(int seed)
    {
        int probes = Math.Clamp(4000 / _solution.RegionCount, 1, 32);
        double sum = 0;
        for (int probe = 0; probe < probes; probe++)
        {
            var signs = new SeededNumbers((ulong)seed).Branch(probe);
            double[] force = new double[_solution.RegionCount * _width];
            EachTerm((region, index, term) => Dense.Add(force.AsSpan(region * _width, _width), signs.Bits(index) % 2 == 0 ? 1 : -1, term));

            // The inverse blocks' share of the trace is known, so only the rest is left to chance.
            sum += Work(force, out double alone) - alone;
        }

        double own = 0;
        double[] moved = new double[_width];
        EachTerm((region, _, term) =>
        {
            Dense.Multiply(Block(_inverses, region), term, moved);
            own += Dense.Dot(term, moved);
        });
        return Math.Clamp(own + (sum / probes), 0, _data.Observations);
    }

    private Span<double> Block(double[] blocks, int region) => blocks.AsSpan(region * _width * _width, _width * _width);

    /// <summary>Visits vectors whose outer products sum to H.</summary>
    private void EachTerm(TermAction visit)
    {
        var rows = _data.Rows;
        double[] term = new double[_width];
        for (int v = 0; v < rows.VertexCount; v++)
        {
            for (int row = rows.Start(v), region = _solution.Regions.Span[v]; row < rows.Start(v + 1); row++)
            {
                if (_problem.Model.Loss is not RegressionLoss loss)
                {
                    for (int k = 0; k < _width; term[k++] = 0)
                    {
                        term[k] = Math.Sqrt(_data.Cell(row, k).Mass);
                        visit(region, ((long)row * _width) + k, term);
                    }
                }
                else if (_data.Count(row) > 0)
                {
                    double mean = loss.Response(RegressionLoss.Linear(rows[row][1..], _solution.Values.Span.Slice(v * _width, _width)));
                    double root = Math.Sqrt(rows.Weight(row) * (loss is LeastSquares ? 1 : mean * (1 - mean)));
                    for (int k = 0; k < _width; k++)
                        term[k] = root * (k + 1 < _width ? rows[row][k + 1] : 1);
                    visit(region, row, term);
                }
            }
        }
    }

    /// <summary>Joins the regions, adds each link to the blocks of its ends, and returns the links' unit directions.</summary>
    private double[] Link(double[] levels)
    {
        Dictionary<(int, int), double> weights = [];
        foreach (var (source, target, weight) in _problem.Graph.Edges)
        {
            int s = _solution.Regions.Span[source], t = _solution.Regions.Span[target];
            if (s != t)
                weights[(Math.Min(s, t), Math.Max(s, t))] = weights.GetValueOrDefault((Math.Min(s, t), Math.Max(s, t))) + weight;
        }

        double[] directions = new double[weights.Count * _width], drop = new double[_width];
        foreach (var ((s, t), weight) in weights)
        {
            Dense.AddDifference(drop, directions.AsSpan(_links.Count * _width), 1, levels.AsSpan(s * _width), levels.AsSpan(t * _width));
            double length = Math.Sqrt(Dense.Dot(drop, drop)), curvature = _solution.Lambda * weight / length;
            if (!(curvature is > 0 and < double.MaxValue))
                continue;
            var direction = directions.AsSpan(_links.Count * _width, _width);
            Dense.Add(direction, 1 / length, drop);
            _links.Add((s, t, curvature));
            foreach (int end in (ReadOnlySpan<int>)[s, t])
            {
                Dense.AddOuter(Block(_blocks, end), -curvature, direction);
                for (int k = 0; k < _width; k++)
                    Block(_blocks, end)[k * (_width + 1)] += curvature;
            }
        }

        return directions;
    }

    /// <summary>Each block is first scaled to a unit diagonal, so that the units of the features do not decide its rank.</summary>
    private double[] Invert(double[] levels)
    {
        double[] inverses = new double[_blocks.Length], scales = new double[_width];
        var system = new PivotedCholesky(_width);
        for (int region = 0; region < _solution.RegionCount; region++)
        {
            Span<double> block = Block(_blocks, region), inverse = Block(inverses, region);
            for (int k = 0; k < _width; k++)
            {
                bool held = _problem.Model.Sparsity > 0 && levels[(region * _width) + k] == 0;
                scales[k] = block[k * (_width + 1)] is > 0 and var diagonal && !held ? 1 / Math.Sqrt(diagonal) : 0;
            }

            for (int i = 0; i < block.Length; i++)
                inverse[i] = block[i] * scales[i / _width] * scales[i % _width];
            system.Factorise(inverse, 1e-11);
            inverse.Clear();
            for (int k = 0; k < _width; k++)
            {
                var column = inverse.Slice(k * _width, _width);
                column[k] = scales[k];
                system.Solve(column);
                for (int j = 0; j < _width; j++)
                    column[j] *= scales[j];
            }
        }

        return inverses;
    }

    /// <summary>force' (A \ force) by preconditioned conjugate gradients, and the same with only the blocks of A.</summary>
    private double Work(double[] force, out double alone)
    {
        double[] scaled = new double[force.Length], image = new double[force.Length];
        Apply(_inverses, force, scaled);
        double[] way = [.. scaled];
        double square = alone = Dense.Dot(force, scaled), total = 0;
        for (int round = 0; round < 300 && square > 1e-7 * alone; round++)
        {
            Multiply(way, image);
            double step = square / Dense.Dot(way, image), before = square;
            if (!(step is > 0 and < double.MaxValue))
                break;
            total += step * square;
            Dense.Add(force, -step, image);
            Apply(_inverses, force, scaled);
            square = Dense.Dot(force, scaled);
            for (int i = 0; i < way.Length; i++)
                way[i] = scaled[i] + (square / before * way[i]);
        }

        return total;
    }

    private void Apply(double[] blocks, double[] vector, double[] result)
    {
        for (int at = 0; at < vector.Length; at += _width)
            Dense.Multiply(blocks.AsSpan(at * _width), vector.AsSpan(at, _width), result.AsSpan(at, _width));
    }

    private void Multiply(double[] vector, double[] result)
    {
        Apply(_blocks, vector, result);
        for (int i = 0; i < _links.Count; i++)
        {
            Couple(i, _links[i].Source, _links[i].Target);
            Couple(i, _links[i].Target, _links[i].Source);
        }

        void Couple(int link, int near, int far)
        {
            Span<double> direction = _directions.AsSpan(link * _width, _width);
            Span<double> other = vector.AsSpan(far * _width, _width), sum = result.AsSpan(near * _width, _width);
            Dense.Add(sum, -_links[link].Curvature, other);
            Dense.Add(sum, _links[link].Curvature * Dense.Dot(direction, other), direction);
        }
    }
}
