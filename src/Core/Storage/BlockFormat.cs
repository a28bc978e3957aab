using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;
using static DistributedGfl.Storage.BinaryStreams;

namespace DistributedGfl.Storage;

/// <summary>A block as it is uploaded and stored. Reading checks all that the kernels take for granted.</summary>
internal static class BlockFormat
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Name => "GFLB"u8;

    public static void Write(Stream stream, Block block)
    {
        var edges = block.Edges;
        stream.PutFormat(Name, Version);
        stream.Put(block.Index);
        stream.Put(block.VertexCount);
        stream.PutArray<int>(block.GlobalIds);
        stream.PutArray<int>(edges.Sources.AsSpan(0, edges.Count));
        stream.PutArray<int>(edges.Targets.AsSpan(0, edges.Count));
        stream.PutArray<double>(edges.Weights is null ? [] : edges.Weights.AsSpan(0, edges.Count));
        stream.PutArray<int>(block.Border.Neighbours);
        stream.PutArray<int>(block.Border.First);
        stream.PutArray<int>(block.Border.Vertices);
        stream.PutArray<double>(block.Border.Weights);
        stream.PutArray<int>(block.Matching);
        stream.Put(block.Rows.Columns);
        stream.PutArray<int>(block.Rows.First);
        stream.PutArray<double>(block.Rows.Cells);
        stream.PutArray<double>(block.Rows.Weights);
        stream.PutArray<int>(block.EdgeIds);
        stream.Put(block.Start?.Lambda ?? -1);
        stream.PutArray<double>(block.Start?.Values);
        stream.PutArray<double>(block.Start?.Flow);
    }

    /// <exception cref="InvalidDataException">The stream does not hold a sound block of this solve.</exception>
    public static Block Read(Stream stream, SolveSettings settings)
    {
        stream.TakeFormat(Name, Version);
        int index = stream.Take<int>(), count = stream.Take<int>();
        Require(
            index >= 0 && index < settings.Blocks && count >= 0 && count <= settings.VertexCount,
            "a block's number or size is out of range");
        int[]? ids = settings.Blocks == 1 ? stream.TakeOptional<int>(count) : stream.TakeExactly<int>(count);
        int[] sources = stream.TakeArray<int>(settings.EdgeCount);
        var edges = new EdgeList(
            sources, stream.TakeExactly<int>(sources.Length), stream.TakeOptional<double>(sources.Length), sources.Length);
        int[] neighbours = stream.TakeArray<int>(settings.Blocks - 1), first = stream.TakeExactly<int>(neighbours.Length + 1);
        int[] ends = stream.TakeArray<int>(settings.EdgeCount - edges.Count);
        var border = new Border(neighbours, first, ends, stream.TakeOptional<double>(ends.Length));
        int[] matching = stream.TakeArray<int>(settings.Method == SolveMethod.Matching ? count / 2 : 0);
        var block = new Block(index, count, ids, edges, border, matching, ReadRows(stream, count, settings));
        int[]? edgeIds = stream.TakeOptional<int>(block.EdgeCount);
        double lambda = stream.Take<double>();
        double[] values = stream.TakeExactly<double>(lambda >= 0 ? (long)count * settings.Width : 0);
        double[]? flow = stream.TakeOptional<double>((long)block.EdgeCount * settings.Width);
        CheckGraph(block, settings);
        CheckEdgeIds(edgeIds, ids is not null && block.EdgeCount > 0, settings);
        return block with { EdgeIds = edgeIds, Start = lambda >= 0 ? new BlockStart(values, flow, lambda) : null };
    }

    public static void CheckEdgeIds(int[]? ids, bool renumbered, SolveSettings settings) => Require(
        ids is null ? !(renumbered && settings.Options.KeepDuals) : Array.TrueForAll(ids, id => Math.Max(id, ~id) < settings.EdgeCount),
        "an edge is not in the problem");

    public static bool AllBelow(ReadOnlySpan<int> items, int limit) =>
        items.IsEmpty || (limit > 0 && !items.ContainsAnyExceptInRange(0, limit - 1));

    [MethodImpl(Hot.Loop)]
    private static void CheckGraph(Block block, SolveSettings settings)
    {
        var (sources, targets, _, count) = block.Edges;
        var border = block.Border;
        Require(AllBelow(block.GlobalIds, settings.VertexCount), "a vertex is not in the problem");
        Require(AllBelow(sources, block.VertexCount) && AllBelow(targets, block.VertexCount), "an edge leaves its block");
        int[] lastSource = new int[block.VertexCount];
        for (int e = 0; e < count; e++)
        {
            Require(sources[e] != targets[e] && (e == 0 || sources[e - 1] <= sources[e]), "the edges are out of order");
            Require(lastSource[targets[e]] != sources[e] + 1, "an edge is listed twice");
            lastSource[targets[e]] = sources[e] + 1;
        }

        for (int e = block.Edges.Weights is null ? count : 0; e < block.EdgeCount; e++)
            Require(block.EdgeWeight(e) is >= 0 and <= double.MaxValue, "an edge weight is negative or not finite");
        Require(AllBelow(border.Vertices, block.VertexCount), "a border edge starts outside its block");
        Require(
            Rises(border.Neighbours) && AllBelow(border.Neighbours, settings.Blocks) && !border.Neighbours.Contains(block.Index),
            "a neighbour is not a block");
        Require(Rises(border.First) && border.First[0] == 0 && border.First[^1] == border.Count, "the border is not shared out");
        Require(Rises(block.Matching) && AllBelow(block.Matching, count), "a pair is not an edge");
        bool[] matched = new bool[block.Matching.Length == 0 ? 0 : block.VertexCount];
        foreach (int e in block.Matching)
        {
            Require(!matched[sources[e]] && !matched[targets[e]], "two pairs share a vertex");
            matched[sources[e]] = matched[targets[e]] = true;
        }
    }

    private static Rows ReadRows(Stream stream, int count, SolveSettings settings)
    {
        int columns = stream.Take<int>();
        int[]? first = stream.TakeOptional<int>(count + 1);
        Require(columns > 0 && (first is null || (first[0] == 0 && Rises(first, least: 0))), "the rows are not shared out");
        int rowCount = first?[^1] ?? count;
        var rows = new Rows(first, columns, stream.TakeExactly<double>((long)rowCount * columns), stream.TakeOptional<double>(rowCount));
        Validate(() =>
        {
            Require(settings.Model.Loss.WidthFor(columns) == settings.Width, "the rows do not fit the loss");
            DataLimits.Check(rows, settings.Model.Loss);
        });
        return rows;
    }

    private static bool Rises(ReadOnlySpan<int> items, int least = 1)
    {
        int i = 1;
        while (i < items.Length && (long)items[i] - items[i - 1] >= least)
            i++;
        return i >= items.Length;
    }
}
