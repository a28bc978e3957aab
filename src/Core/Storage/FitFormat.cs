using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using static DistributedGfl.Storage.BinaryStreams;

namespace DistributedGfl.Storage;

/// <summary>A block's share of a result, as it is stored and downloaded.</summary>
internal static class FitFormat
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Name => "GFLF"u8;

    public static void Write(Stream stream, BlockFit fit)
    {
        stream.PutFormat(Name, Version);
        stream.PutArray<int>(fit.Regions);
        stream.PutArray<int>(fit.GlobalIds);
        stream.PutArray<double>(fit.Values);
        stream.PutArray<int>(fit.Joins);
        stream.PutArray<double>(fit.Flow);
        stream.PutArray<int>(fit.EdgeIds);
    }

    /// <exception cref="InvalidDataException">The stream does not hold a sound fit of this solve.</exception>
    [MethodImpl(Hot.Loop)]
    public static BlockFit Read(Stream stream, SolveSettings settings)
    {
        stream.TakeFormat(Name, Version);
        int[] regions = stream.TakeArray<int>(settings.VertexCount);
        int[]? ids = settings.Blocks == 1 ? stream.TakeOptional<int>(regions.Length) : stream.TakeExactly<int>(regions.Length);
        double[] values = stream.TakeExactly<double>((long)regions.Length * settings.Width);
        var fit = new BlockFit(ids, values, regions, stream.TakeArray<int>(2L * settings.EdgeCount));
        Require(
            BlockFormat.AllBelow(ids, settings.VertexCount) && BlockFormat.AllBelow(fit.Joins, settings.VertexCount),
            "a vertex is not in the problem");
        Require(fit.Joins.Length % 2 == 0, "a join has one end");
        int seen = 0;
        foreach (int region in regions)
        {
            Require(region >= 0 && region <= seen, "the regions are out of order");
            seen += region == seen ? 1 : 0;
        }

        double[] flow = stream.TakeArray<double>((long)settings.EdgeCount * settings.Width);
        int[]? edgeIds = stream.TakeOptional<int>(flow.Length / settings.Width);
        Require(flow.Length % settings.Width == 0, "a flow is cut short");
        BlockFormat.CheckEdgeIds(edgeIds, ids is not null && flow.Length > 0, settings);
        return fit with { Flow = settings.KeepsFlow ? flow : null, EdgeIds = edgeIds };
    }
}
