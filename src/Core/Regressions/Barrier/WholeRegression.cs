using DistributedGfl.Graphs;

namespace DistributedGfl.Regressions;

/// <summary>The regressions of all blocks in one place.</summary>
/// <param name="Design">The rows.</param>
/// <param name="Edges">The edges, with their positive capacities as weights.</param>
/// <param name="Sparsity">The factor on the l1 norm.</param>
/// <param name="IsSeparable">Whether each coordinate of a flow has a capacity of its own.</param>
internal sealed record WholeRegression(Design Design, EdgeList Edges, double Sparsity, bool IsSeparable)
{
    /// <summary>The shares of their ranges below which duals are taken to level their terms. The last levels none.</summary>
    private static readonly double[] Loads = [.. Enumerable.Range(0, 12).Select(trial => 1 - (1e-5 * Math.Pow(3, trial)))];

    public int Width => Design.Width;

    public int VertexCount => Design.VertexCount;

    /// <summary>The objective without its norms.</summary>
    public double Loss(double[] x)
    {
        double sum = 0;
        for (int v = 0; v < VertexCount; v++)
        {
            ReadOnlySpan<double> here = x.AsSpan(v * Width, Width);
            for (int row = Design.First[v]; row < Design.First[v + 1]; row++)
                sum += Design.Weights[row] * Design.Loss.Of(Dense.Dot(here, Design[row]), Design.Responses[row]);
            sum += 0.5 * Design.Loss.Ridge * Dense.Dot(here[..^1], here);
        }

        return sum;
    }

    public double Objective(double[] x)
    {
        double sum = Loss(x) + (Sparsity * x.Sum(Math.Abs));
        for (int e = 0; e < Edges.Count; e++)
        {
            double square = 0, size = 0;
            for (int k = 0; k < Width; k++)
            {
                double drop = x[(Edges.Sources[e] * Width) + k] - x[(Edges.Targets[e] * Width) + k];
                (square, size) = (square + (drop * drop), size + Math.Abs(drop));
            }

            sum += Edges.Weights![e] * (IsSeparable ? size : Math.Sqrt(square));
        }

        return sum;
    }

    /// <summary>No edge need carry more than the slopes of all other terms together, which an optimum below the ceiling limits.</summary>
    public double LargestFlow(double ceiling)
    {
        double sum = (Sparsity * VertexCount * Width) + Math.Sqrt(2 * ceiling * Design.Loss.Ridge * VertexCount);
        for (int row = 0; row < Design.Weights.Length; row++)
        {
            double weight = Design.Weights[row], size = Math.Sqrt(Dense.Dot(Design[row], Design[row]));
            sum += size * (Design.Loss is LeastSquares ? Math.Sqrt(2 * ceiling * weight) : Math.Min(weight, 2 * ceiling));
        }

        return 2 * sum;
    }

    /// <summary>
    /// A fit near an interior point's, with exact regions and zeros. A term whose dual leaves a share r of its range free is about
    /// mu / r, so those with most room are levelled: as many as cost no more than the allowed share of the objective.
    /// </summary>
    public double[] Snap(InteriorFit point, double allowed)
    {
        double[] objectives = Array.ConvertAll(Loads, load => Objective(Levelled(point, load)));
        double most = objectives.Min() * (1 + allowed);
        double[] fit = Levelled(point, Loads[Math.Max(0, Array.FindIndex(objectives, objective => objective <= most))]);

        // An objective of zero is proven only if it is met exactly: by intercepts alone, or by one hinge for all with margins to spare.
        double[] intercepts = [.. fit.Select((x, i) => i % Width < Width - 1 ? 0 : x)];
        double[] separating = Array.ConvertAll(Levelled(point, double.PositiveInfinity), x => 2 * x);
        return Objective(intercepts) == 0 ? intercepts : Design.Loss is HingeLoss && Objective(separating) == 0 ? separating : fit;
    }

    private double[] Levelled(InteriorFit point, double load)
    {
        double[] fit = [.. point.Values];
        for (int k = 0, run = IsSeparable ? 1 : Width; k < Width; k += run)
            Level(point, fit, k, run, load);
        return fit;
    }

    /// <summary>Averages a run of coordinates over the edges that are loaded less than so much.</summary>
    private void Level(InteriorFit point, double[] fit, int first, int run, double load)
    {
        int[] regions = new int[VertexCount];
        var sets = new DisjointSets(regions);
        for (int e = 0; e < Edges.Count; e++)
        {
            var flow = point.Flow.AsSpan((e * Width) + first, run);
            if (Math.Sqrt(Dense.Dot(flow, flow)) < load * Edges.Weights![e])
                sets.Join(Edges.Sources[e], Edges.Targets[e]);
        }

        var members = new (int Count, double Origin, double Sum, bool IsZero)[sets.Number()];
        for (int k = first; k < first + run; k++)
        {
            Array.Clear(members);
            for (int v = 0, i = k; v < regions.Length; v++, i += Width)
            {
                ref var region = ref members[regions[v]];
                region.Origin = region.Count++ == 0 ? fit[i] : region.Origin;
                region.Sum += fit[i] - region.Origin;
                region.IsZero |= Sparsity > 0 && Math.Abs(point.Duals.Signs[i]) < load;
            }

            for (int v = 0; v < regions.Length; v++)
                fit[(v * Width) + k] = members[regions[v]] is { IsZero: false } region ? region.Origin + (region.Sum / region.Count) : 0;
        }
    }
}
