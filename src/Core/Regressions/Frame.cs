using DistributedGfl.Blocks;

namespace DistributedGfl.Regressions;

/// <summary>
/// Coordinates S R' x in which the mean Hessian of the loss is the identity, so that neither the units of the features nor their
/// correlations slow the iteration. R is a rotation, which the l2 norm does not see; under an l1 norm only the scales S are used.
/// Slopes (rows, gradients and flows) go the other way, as R' z / S.
/// </summary>
internal sealed class Frame
{
    /// <summary>A direction with less than this share of its features' own size is one in which they are collinear.</summary>
    private const double Collinear = 1e-22;

    private readonly double[] _axes, _inverse;
    private readonly double[]? _rotation;

    private Frame(double[]? rotation, double[] scales)
    {
        int width = scales.Length;
        (Scales, _rotation, _axes, _inverse) = (scales, rotation, new double[width * width], new double[width * width]);
        rotation ??= Dense.Identity(width);
        for (int i = 0; i < rotation.Length; i++)
            (_axes[i], _inverse[i]) = (rotation[i] / scales[i % width], rotation[i] * scales[i % width]);
        RidgeHessian = new double[width * width];
        for (int k = 0; k < width - 1; k++)
            Dense.AddOuter(RidgeHessian, 1, Axis(k));
    }

    public double[] Scales { get; }

    public bool IsRotated => _rotation is not null;

    /// <summary>The Hessian of a ridge of 1, which leaves the intercept alone.</summary>
    public double[] RidgeHessian { get; }

    /// <summary>The frame of a solve; with a fixed rho, that of the data. All blocks call it together.</summary>
    public static Frame For(Workspace work, Design design, bool rotated)
    {
        int width = design.Width;
        double[] ones = [.. Enumerable.Repeat(1.0, width)], scales = new double[width];
        var plain = new Frame(null, ones);
        double mass = design.Loss.Curvature * work.Peers.Combine([design.Weights.Sum()], []).Sums[0];
        if (work.Settings.Options.Rho is not null || mass == 0)
            return plain;
        double[] hessian = plain.Pool(work, design).Hessian;
        double[]? rotation = rotated ? new double[width * width] : null;
        if (rotation is not null)
            new Spectrum(width).Decompose(Array.ConvertAll(hessian, entry => entry / hessian.Max()), rotation, scales);

        // Small eigenvalues are lost to rounding in the Hessian, but not in the rotated rows.
        double[] turned = rotation is null ? hessian : new Frame(rotation, ones).Pool(work, design).Hessian;
        for (int j = 0; j < width; j++)
        {
            double found = turned[j * (width + 1)], own = 0;
            for (int k = 0; rotation is not null && k < width; k++)
                own += rotation[(k * width) + j] * rotation[(k * width) + j] * (hessian[k * (width + 1)] is > 0 and var size ? size : mass);
            scales[j] = Math.Sqrt((found > Collinear * own ? found : own) / mass) is > 0 and var scale ? scale : 1;
        }

        return new Frame(rotation, scales);
    }

    public Frame Rescaled(double[] factors) => new(_rotation, [.. Scales.Zip(factors, (scale, factor) => scale * factor)]);

    /// <summary>The normal equations of one regression for all vertices, in this frame. All blocks call it together.</summary>
    public (double[] Hessian, double[] Moments) Pool(Workspace work, Design design)
    {
        int size = RidgeHessian.Length;
        double[] sums = new double[size + Scales.Length];
        design.AddNormalEquations(0, design.VertexCount, this, sums.AsSpan(0, size), sums.AsSpan(size));
        sums = work.Peers.Combine(sums, []).Sums;
        return (sums[..size], sums[size..]);
    }

    /// <summary>The row whose product with a point of this frame is its coefficient k.</summary>
    public ReadOnlySpan<double> Axis(int k) => _axes.AsSpan(k * Scales.Length, Scales.Length);

    /// <summary>The typical size of feature k.</summary>
    public double Size(int k) =>
        Math.Sqrt(Dense.Dot(_inverse.AsSpan(k * Scales.Length, Scales.Length), _inverse.AsSpan(k * Scales.Length)));

    public void PointIn(ReadOnlySpan<double> x, Span<double> result) => Dense.MultiplyTransposed(_inverse, x, result);

    public void PointOut(ReadOnlySpan<double> x, Span<double> result) => Dense.Multiply(_axes, x, result);

    public void SlopeIn(ReadOnlySpan<double> z, Span<double> result) => Dense.MultiplyTransposed(_axes, z, result);

    public void SlopeOut(ReadOnlySpan<double> z, Span<double> result) => Dense.Multiply(_inverse, z, result);
}
