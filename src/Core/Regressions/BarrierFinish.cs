using DistributedGfl.Blocks;

namespace DistributedGfl.Regressions;

/// <summary>
/// Newton's method, for a problem on which the iteration crawls: features of very different sizes make edges stiff in some directions
/// and slack in others, differently on each. An edge's c |d| becomes c r - mu log(e + r), with e = mu / c and r^2 = |d|^2 + e^2, which
/// is the barrier of its cone. Its flow c d / (e + r) is always feasible, and leaves a gap of about mu.
/// </summary>
internal sealed class BarrierFinish(Workspace work, Design design, Frame frame, BlockCholesky system)
{
    /// <summary>The most multiplications in a factorisation, of which there are about a hundred.</summary>
    private const double Budget = 1e8;

    private readonly int _width = work.Width;
    private double _mu;

    /// <summary>A better fit, with the block's flow and joined edges, if the problem is whole, smooth but for its edges, and small enough.</summary>
    public static double[]? Try(Workspace work, Design design, Frame frame, double[] fit) =>
        work.Settings.Blocks == 1 && frame.IsRotated && design.Loss is not HingeLoss && work.Edges.Count > 0 && work.Settings.Lambda > 0
        && BlockCholesky.Plan(work.VertexCount, work.Edges, work.Width, Budget) is { } system
            ? new BarrierFinish(work, design, frame.Rescaled(Array.ConvertAll(frame.Scales, scale => 1 / scale)), system).Run([.. fit])
            : null;

    private double[]? Run(double[] fit)
    {
        double[] x = new double[fit.Length], step = new double[fit.Length], trial = new double[fit.Length], slope = new double[fit.Length];
        for (int at = 0; at < x.Length; at += _width)
            frame.PointIn(fit.AsSpan(at, _width), x.AsSpan(at, _width));
        _mu = 1;
        _mu = 0.03 * Evaluate(x, slope, withHessian: false) / work.Edges.Count;
        for (int round = 0; round < 400; round++)
        {
            double last = 0.03 * work.Settings.Options.Tolerance * Evaluate(x, slope, withHessian: true) / work.Edges.Count;
            slope.CopyTo(step, 0);
            system.Solve(step);
            double decrement = Dense.Dot(slope, step) / _mu;
            if (!double.IsFinite(decrement))
                return null;
            if (decrement < 1e-4 && _mu <= last)
                return Publish(x, step, fit);

            // The slope along the step shows the way even where the values differ by less than rounding.
            for (double length = 1; length > 1e-9; length *= 0.6)
            {
                x.CopyTo(trial, 0);
                Dense.Add(trial, -length, step);
                Evaluate(trial, slope, withHessian: false);
                if (Dense.Dot(slope, step) >= -0.1 * decrement * _mu)
                    break;
            }

            (x, trial) = (trial, x);
            _mu = decrement < 1 && _mu > last ? Math.Max(_mu / 4, 0.9 * last) : _mu;
        }

        return null;
    }

    /// <summary>The flows take the last step to first order, which balances them more exactly than the rounded x could.</summary>
    private double[] Publish(double[] x, double[] step, double[] fit)
    {
        double[] flow = new double[_width], block = new double[_width * _width], move = new double[_width], change = new double[_width];
        for (int e = 0; e < work.Edges.Count; e++)
        {
            Edge(e, x, flow, block);
            Drop(e, step, move);
            Dense.Multiply(block, move, change);
            Dense.Add(flow, -1, change);
            double length = Math.Sqrt(Dense.Dot(flow, flow)), capacity = work.Capacity(e);
            Array.Clear(change);
            Dense.Add(change, length > capacity ? capacity / length : 1, flow);
            frame.SlopeOut(change, work.Flow.AsSpan(e * _width, _width));
            work.Joined[e] = length < 0.999 * capacity;
        }

        Dense.Add(x, -1, step);
        for (int at = 0; at < x.Length; at += _width)
            frame.PointOut(x.AsSpan(at, _width), fit.AsSpan(at, _width));
        return fit;
    }

    /// <summary>Returns the true objective, and gives the derivatives of the smoothed one.</summary>
    private double Evaluate(double[] x, double[] gradient, bool withHessian)
    {
        double[] z = new double[_width], block = new double[_width * _width];
        var loss = design.Loss;
        double objective = 0;
        Array.Clear(gradient);
        if (withHessian)
            system.Clear();
        for (int v = 0; v < work.VertexCount; v++)
        {
            Span<double> here = x.AsSpan(v * _width, _width), slope = gradient.AsSpan(v * _width, _width);
            Array.Clear(block);
            Dense.Add(block, loss.Ridge, frame.RidgeHessian);
            Dense.Multiply(block, here, slope);
            objective += 0.5 * Dense.Dot(here, slope);
            for (int row = design.First[v]; row < design.First[v + 1]; row++)
            {
                frame.SlopeIn(design[row], z);
                double prediction = Dense.Dot(z, here), weight = design.Weights[row], pull = loss.Slope(prediction, 0, design.Responses[row], 0);
                objective += weight * loss.Of(prediction, design.Responses[row]);
                Dense.Add(slope, weight * pull, z);
                Dense.AddOuter(block, weight * (loss is LeastSquares ? 1 : Math.Abs(pull) * (1 - Math.Abs(pull))), z);
            }

            if (withHessian)
                system.Add(v, v, 1, block);
        }

        for (int e = 0; e < work.Edges.Count; e++)
        {
            int s = work.Edges.Sources[e], t = work.Edges.Targets[e];
            objective += Edge(e, x, z, withHessian ? block : null);
            Dense.Add(gradient.AsSpan(s * _width, _width), 1, z);
            Dense.Add(gradient.AsSpan(t * _width, _width), -1, z);
            foreach (var (from, to) in withHessian ? [(s, s), (t, t), (s, t)] : ReadOnlySpan<(int, int)>.Empty)
                system.Add(from, to, from == to ? 1 : -1, block);
        }

        return objective;
    }

    /// <summary>Returns an edge's true penalty, and gives its flow and the derivative of that.</summary>
    private double Edge(int e, double[] x, double[] flow, double[]? block)
    {
        Drop(e, x, flow);
        double capacity = work.Capacity(e), square = Dense.Dot(flow, flow), rounding = _mu / capacity;
        double radius = Math.Sqrt(square + (rounding * rounding)), stiffness = capacity / (rounding + radius);
        if (block is not null)
        {
            Array.Clear(block);
            for (int k = 0; k < _width; k++)
                block[k * (_width + 1)] = stiffness;
            Dense.AddOuter(block, -stiffness / (radius * (rounding + radius)), flow);
        }

        foreach (ref double part in flow.AsSpan())
            part *= stiffness;
        return capacity * Math.Sqrt(square);
    }

    private void Drop(int e, double[] x, double[] drop)
    {
        x.AsSpan(work.Edges.Sources[e] * _width, _width).CopyTo(drop);
        Dense.Add(drop, -1, x.AsSpan(work.Edges.Targets[e] * _width));
    }
}
