using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A block as a part of its solve: with the settings, and the way to its peers.</summary>
internal sealed class Workspace(Block block, SolveSettings settings, IBlockLink link, Team team)
    : FlowGraph(block, settings.Lambda, settings.Width, team)
{
    public SolveSettings Settings { get; } = settings;

    public Peers Peers { get; } = new(link, block.Border);
}
