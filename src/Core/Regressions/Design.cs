using DistributedGfl.Losses;
using DistributedGfl.Storage;

namespace DistributedGfl.Regressions;

/// <summary>The usable rows of a block: those with a weight, a response and every feature. Each ends with a 1 for the intercept.</summary>
internal sealed class Design
{
    private readonly double[] _features;

    public Design(RegressionLoss loss, Rows rows)
    {
        (Loss, Width, First) = (loss, rows.Columns, new int[rows.VertexCount + 1]);
        List<int> kept = [];
        for (int v = 0; v < rows.VertexCount; First[++v] = kept.Count)
        {
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
            {
                if (rows.Weight(row) > 0 && !rows[row].Contains(double.NaN))
                    kept.Add(row);
            }
        }

        (_features, Responses, Weights) = (new double[kept.Count * Width], new double[kept.Count], new double[kept.Count]);
        for (int i = 0; i < kept.Count; i++)
        {
            rows[kept[i]][1..].CopyTo(_features.AsSpan(i * Width));
            (_features[((i + 1) * Width) - 1], Responses[i], Weights[i]) = (1, rows[kept[i]][0], rows.Weight(kept[i]));
        }
    }

    private Design(RegressionLoss loss, int width, int[] first, double[] features, double[] responses, double[] weights) =>
        (Loss, Width, First, _features, Responses, Weights) = (loss, width, first, features, responses, weights);

    public RegressionLoss Loss { get; }

    public int Width { get; }

    public int VertexCount => First.Length - 1;

    /// <summary>Where each vertex's rows start, and after that their count.</summary>
    public int[] First { get; }

    public double[] Responses { get; }

    public double[] Weights { get; }

    public ReadOnlySpan<double> this[int row] => _features.AsSpan(row * Width, Width);

    public static Design Read(Stream stream, RegressionLoss loss, int width) =>
        new(loss, width, stream.TakeArray<int>(), stream.TakeArray<double>(), stream.TakeArray<double>(), stream.TakeArray<double>());

    /// <summary>The vertices of several designs, one design after another.</summary>
    public static Design Join(Design[] parts)
    {
        List<int> first = [0];
        foreach (var part in parts)
        {
            int before = first[^1];
            first.AddRange(part.First.Skip(1).Select(row => before + row));
        }

        return new Design(
            parts[0].Loss, parts[0].Width, [.. first], All(part => part._features), All(part => part.Responses), All(part => part.Weights));

        double[] All(Func<Design, double[]> of) => [.. parts.SelectMany(of)];
    }

    public void Write(Stream stream)
    {
        stream.PutArray<int>(First);
        stream.PutArray<double>(_features);
        stream.PutArray<double>(Responses);
        stream.PutArray<double>(Weights);
    }

    public int RowsAt(int v) => First[v + 1] - First[v];

    /// <summary>Adds the typical Hessian of some vertices' losses in a frame, and their sum of a y z.</summary>
    public void AddNormalEquations(int begin, int end, Frame frame, Span<double> matrix, Span<double> moments)
    {
        Span<double> z = stackalloc double[Width];
        for (int row = First[begin]; row < First[end]; row++)
        {
            frame.SlopeIn(this[row], z);
            Dense.AddOuter(matrix, Loss.Curvature * Weights[row], z);
            Dense.Add(moments, Weights[row] * Responses[row], z);
        }

        Dense.Add(matrix, Loss.Ridge * (end - begin), frame.RidgeHessian);
    }
}
