using MathNet.Numerics.LinearAlgebra;

namespace DistributedGfl.Tests.Models;

/// <summary>
/// Small regressions on graphs by a method that shares nothing with the solver: every kink |t| becomes sqrt(t^2 + s^2), and
/// Newton's method on the dense Hessian follows s down to 1e-9.
/// </summary>
internal sealed class SmoothedNewton(
    Graph graph, double[][] rows, int[] vertices, string loss, double lambda, double ridge, double sparsity, EdgeNorm norm)
{
    private readonly int _width = rows[0].Length;

    public double Objective(ReadOnlySpan<double> x) => Evaluate(Vector<double>.Build.Dense(x.ToArray()), 0, null, null);

    public double Optimum()
    {
        var x = Vector<double>.Build.Dense(graph.VertexCount * _width);
        for (double smoothing = 1; smoothing > 1e-9; smoothing /= 4)
        {
            for (int round = 0; round < 40; round++)
            {
                var (gradient, hessian) = (Vector<double>.Build.Dense(x.Count), 1e-10 * Matrix<double>.Build.DenseIdentity(x.Count));
                double value = Evaluate(x, smoothing, gradient, hessian), length = 1;
                hessian.SetDiagonal((1 + 1e-13) * hessian.Diagonal());
                var step = hessian.LU().Solve(-gradient);
                if (!(-gradient * step > 1e-3 * smoothing))
                    break;
                while (length > 1e-12
                    && !(Evaluate(x + (length * step), smoothing, null, null) <= value + (0.1 * length * (gradient * step))))
                    length /= 2;
                x += length * step;
            }
        }

        return Evaluate(x, 0, null, null);
    }

    private double Evaluate(Vector<double> x, double smoothing, Vector<double>? gradient, Matrix<double>? hessian)
    {
        double total = 0;
        foreach (var (row, v) in rows.Zip(vertices).Where(row => !double.IsNaN(row.First[0])))
        {
            (int, double)[] z = [.. row.Skip(1).Append(1).Select((feature, k) => ((v * _width) + k, feature))];
            double t = At(z), sign = row[0] > 0 ? 1 : -1, chance = 1 / (1 + Math.Exp(sign * t));
            double slack = 1 - (sign * t), root = double.Hypot(slack, smoothing);
            var (value, slope, curvature) = loss switch
            {
                "logistic" => (Math.Log(1 + Math.Exp(-sign * t)), -sign * chance, chance * (1 - chance)),
                "hinge" => ((slack + root) / 2, -sign * (1 + (slack / root)) / 2, smoothing * smoothing / (2 * root * root * root)),
                _ => ((t - row[0]) * (t - row[0]) / 2, t - row[0], 1),
            };
            Add(value, z, slope, curvature);
        }

        for (int i = 0; i < x.Count; i++)
        {
            if (i % _width < _width - 1)
                Add(ridge * x[i] * x[i] / 2, [(i, 1)], ridge * x[i], ridge);
            AddNorm(sparsity, [[(i, 1)]]);
        }

        foreach (var (source, target, weight) in graph.Edges)
        {
            var drops = Enumerable.Range(0, _width).Select(k => new[] { ((source * _width) + k, 1.0), ((target * _width) + k, -1.0) });
            foreach (var group in drops.Chunk(norm == EdgeNorm.L1 ? 1 : _width))
                AddNorm(lambda * weight, group);
        }

        return total;

        double At((int Index, double Factor)[] form) => form.Sum(part => part.Factor * x[part.Index]);

        void AddNorm(double scale, (int Index, double Factor)[][] forms)
        {
            double length = Math.Sqrt(forms.Sum(form => At(form) * At(form)) + (smoothing * smoothing));
            foreach (var form in gradient is null ? [] : forms)
                Add(0, form, 0, scale / length);
            Add(scale * length, gradient is null ? [] : [.. forms.SelectMany(form =>
                form.Select(part => (part.Index, part.Factor * At(form) / length)))], scale, -scale / length);
        }

        void Add(double value, (int Index, double Factor)[] form, double slope, double curvature)
        {
            total += value;
            foreach (var (i, a) in gradient is null ? [] : form)
            {
                gradient![i] += slope * a;
                foreach (var (j, b) in form)
                    hessian![i, j] += curvature * a * b;
            }
        }
    }
}
