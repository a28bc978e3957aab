using System.Runtime.CompilerServices;

namespace DistributedGfl.Blocks;

/// <summary>A block's share of a warm start.</summary>
/// <param name="Values">An earlier fit, with NaN where it is not known.</param>
/// <param name="Flow">The flow that went with it, if known.</param>
/// <param name="Lambda">The lambda of that flow, or 0 if there is none or it is to be taken as it is.</param>
internal sealed record BlockStart(double[] Values, double[]? Flow, double Lambda)
{
    /// <summary>A flow grows with lambda, to keep full edges full. Beyond this factor few of them will be.</summary>
    private const double MostGrowth = 8;

    /// <summary>The share of its capacity from which a flow is full but for rounding.</summary>
    private const double Full = 1 - 1e-14;

    /// <summary>Whether its regions will need only a cut or two each, which is quicker than any iterating.</summary>
    public bool IsNear(double lambda) => Lambda > 0 && lambda / Lambda is > 0.5 and < 2;

    /// <summary>Sets a feasible flow, and returns the values to go with it. All blocks call it together.</summary>
    public double[] Apply(Workspace work)
    {
        var block = work.Block;
        int width = work.Width;
        double[] values = new double[Values.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = DataLimits.IsValue(Values[i]) ? Values[i] : work.Values[i];
        double[] halo = work.Peers.Halo<double>(values, width);
        double growth = Lambda > 0 && work.Settings.Lambda / Lambda is var ratio and <= MostGrowth ? ratio : 1;
        if (Flow is not null && width == 1 && work.Loss.Proximal is null)
        {
            work.Team.Ranges(block.EdgeCount, (begin, end) => ScaleScalars(work, Flow, growth, begin, end));
            return values;
        }

        work.Team.Ranges(block.EdgeCount, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int e = begin, c = e - block.Edges.Count; e < end; e++, c++)
            {
                // Without a flow, an edge between different values is taken to be full and any other to be empty.
                var flow = work.Flow.AsSpan(e * width, width);
                var from = c < 0 ? values.AsSpan(block.Edges.Sources[e] * width) : halo.AsSpan(c * width);
                var to = values.AsSpan((c < 0 ? block.Edges.Targets[e] : block.Border.Vertices[c]) * width);
                for (int k = 0; k < width; k++)
                    flow[k] = Flow?[(e * width) + k] * growth ?? from[k] - to[k];
                work.Joined[e] = Confine(flow, work.Capacity(e), work.IsSeparable, fill: Flow is null)
                    && (work.Loss.Proximal is null || from[..width].SequenceEqual(to[..width]));
            }
        });
        return values;
    }

    /// <summary>What <see cref="Confine"/> does, for the case that a path meets at every step.</summary>
    [MethodImpl(Hot.Loop)]
    private static void ScaleScalars(Workspace work, double[] earlier, double growth, int begin, int end)
    {
        for (int e = begin; e < end; e++)
        {
            double flow = earlier[e] * growth, capacity = work.Capacity(e);
            work.Flow[e] = (work.Joined[e] = Math.Abs(flow) < capacity * Full) ? flow : Math.CopySign(capacity, flow);
        }
    }

    /// <summary>Puts a flow that is full but for rounding, or overfull, exactly at its capacity. Returns whether it has room.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool Confine(Span<double> flow, double capacity, bool separable, bool fill)
    {
        bool room = true;
        for (int at = 0, run = separable ? 1 : flow.Length; at < flow.Length; at += run)
        {
            double square = 0;
            foreach (double part in flow.Slice(at, run))
                square += part * part;
            double length = run == 1 ? Math.Abs(flow[at]) : Math.Sqrt(square);
            if (length < capacity * Full && !(fill && length > 0))
                continue;
            room = false;
            foreach (ref double part in flow.Slice(at, run))
                part = length is > 0 and <= double.MaxValue ? part / length * capacity : 0;
        }

        return room;
    }
}
