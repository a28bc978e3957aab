using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Losses;

/// <summary>A user's loss. As read from stored settings it is only a name, until a silo resolves it.</summary>
internal sealed class CustomLoss : Loss
{
    private const string Prefix = "custom:";

    private readonly IVertexLoss? _loss;

    public CustomLoss(IVertexLoss loss)
        : this(Prefix + NameOf(loss)) => _loss = loss;

    private CustomLoss(string name)
        : base(name)
    {
    }

    /// <summary>The name that the user gave.</summary>
    public string OwnName => Name[Prefix.Length..];

    public bool IsResolved => _loss is not null;

    public IVertexLoss Inner => _loss ?? throw new ArgumentException($"No loss named '{OwnName}' is registered here.");

    internal override double Floor => double.NegativeInfinity;

    public static CustomLoss Unresolved(string name) =>
        name.StartsWith(Prefix, StringComparison.Ordinal)
            ? new(name)
            : throw new ArgumentException($"This release knows no loss named '{name}'.");

    internal override int WidthFor(int columns) => Inner.Width(columns);

    internal override BlockLoss Bind(Workspace work, Rows rows)
    {
        // Rows of no weight are left out, so that the user's code need not know of cross-validation.
        int count = work.VertexCount, width = work.Width;
        int[] first = new int[count + 1];
        List<int> kept = [];
        for (int v = 0; v < count; first[++v] = kept.Count)
            kept.AddRange(Enumerable.Range(rows.Start(v), rows.Start(v + 1) - rows.Start(v)).Where(row => rows.Weight(row) > 0));
        var used = new Rows(first, rows.Columns, Rows.Select(rows.Cells, rows.Columns, [.. kept]), [.. kept.Select(rows.Weight)]);
        var bound = new OnBlock(Inner, used, new double[count * width]);
        for (int v = 0; v < count; v++)
            bound.Apply(v, 1, bound.Values.AsSpan(v * width, width));
        return bound;
    }

    private static string NameOf(IVertexLoss loss)
    {
        ArgumentNullException.ThrowIfNull(loss);
        return loss.Name is { Length: > 0 and <= 100 } name
            ? name
            : throw new ArgumentException("A loss needs a name of 1 to 100 characters.", nameof(loss));
    }

    private sealed class OnBlock(IVertexLoss loss, Rows rows, double[] start) : BlockLoss(start, null), IProximal
    {
        public override IProximal Proximal => this;

        public void Apply(int v, double curvature, Span<double> x)
        {
            loss.Prox(Cells(v), WeightsOf(v), curvature, x);
            foreach (double value in x)
            {
                if (!double.IsFinite(value))
                    throw new ArgumentException($"The proximal map of the loss '{loss.Name}' gave {value}.");
            }
        }

        /// <summary>The gap of a vertex is f(x) + f*(s) - s x for the inflow s; without a conjugate it is not a number.</summary>
        public override Certificate Certify(Workspace work, Survey survey, double[] fit) => Certificate.Of(work, fit, (begin, end) =>
        {
            double[] slope = new double[work.Width];
            double objective = 0, gap = 0;
            for (int v = begin; v < end; v++)
            {
                var x = fit.AsSpan(v * slope.Length, slope.Length);
                double value = loss.Value(Cells(v), WeightsOf(v), x), product = 0;
                for (int k = 0; k < slope.Length; k++)
                    product += x[k] * (slope[k] = -work.Outflow(v, k, slope.Length));
                double conjugate = loss.Conjugate(Cells(v), WeightsOf(v), slope) ?? double.NaN, excess = value + conjugate - product;
                if (double.IsNaN(value))
                    throw new ArgumentException($"The value of the loss '{loss.Name}' is not a number.");
                (objective, gap) = (objective + value, gap + Math.Max(excess, 0));
            }

            return new Certificate(objective, gap);
        });

        private ReadOnlySpan<double> Cells(int v) => rows.Cells.AsSpan((rows.Start(v) * rows.Columns)..(rows.Start(v + 1) * rows.Columns));

        private ReadOnlySpan<double> WeightsOf(int v) => rows.Weights.AsSpan(rows.Start(v)..rows.Start(v + 1));
    }
}
