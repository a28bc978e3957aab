using DistributedGfl.Blocks;

namespace DistributedGfl.Contracts;

/// <summary>The memory that a silo reserves for a block.</summary>
internal static class Footprint
{
    /// <summary>What a partition needs whatever its size: its thread and its messages.</summary>
    public const long Overhead = 1 << 20;

    /// <summary>A cell beyond the fit's own, or of a loss that is not quadratic, is held seven times over.</summary>
    private const int BytesPerCell = 7 * sizeof(double);

    public static long Of(long vertices, long edges, long cells, SolveSettings settings)
    {
        long values = vertices * settings.Width;
        long rows = BytesPerCell * (settings.Model.Loss.IsQuadratic ? Math.Max(0, cells - values) : cells);

        // Who keeps a flow also starts from one, so that is two flows and an earlier fit.
        long flows = settings.KeepsFlow ? sizeof(double) * ((2 * edges * settings.Width) + values) : 0;
        return BlockSolver.MemoryNeeded(vertices, edges, settings.Width) + rows + flows + Overhead;
    }

    public static long Of(UploadedBlock block, SolveSettings settings) => Of(block.Vertices, block.Edges, block.Cells, settings);
}
