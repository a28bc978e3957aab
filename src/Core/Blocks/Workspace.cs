using DistributedGfl.Losses;
using DistributedGfl.Memory;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A block as a part of its solve: with the settings, its loss, and the way to its peers.</summary>
internal sealed class Workspace : FlowGraph
{
    /// <summary>All blocks make theirs together.</summary>
    public Workspace(Block block, SolveSettings settings, IBlockLink link, Team team, Arena? arena = null)
        : base(block.VertexCount, block.Edges, block.Border, settings.Lambda, settings.Width, arena ?? new Arena(team), block.Incidence)
    {
        (Block, Settings, Peers, IsSeparable) = (block, settings, new Peers(link, block.Border), settings.IsSeparable);
        Loss = settings.Model.Loss.Bind(this, settings.Holdout?.Apply(block.Rows, block.GlobalIds) ?? block.Rows);
    }

    public Block Block { get; }

    public SolveSettings Settings { get; }

    public Peers Peers { get; }

    public BlockLoss Loss { get; }

    /// <summary>As <see cref="SolveSettings.IsSeparable"/>.</summary>
    public bool IsSeparable { get; }

    public double[] Values => Loss.Values;

    public double[]? Weights => Loss.Weights;
}
