using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Storage;

namespace DistributedGfl.Blocks;

/// <summary>Puts the fits of blocks together as a solution, one block at a time and in any order.</summary>
internal sealed class FitAssembly(SolveSettings settings)
{
    private readonly List<int> _joins = [];
    private double[] _values = [], _duals = [];
    private int[] _regions = [];
    private long _added;

    /// <summary>The pieces of regions in the blocks so far. Until the end, <see cref="_regions"/> holds their numbers.</summary>
    private int _pieces;

    [MethodImpl(Hot.Loop)]
    public void Add(BlockFit fit)
    {
        _added += fit.Regions.Length;
        if (settings.Options.KeepDuals)
            AddDuals(fit);
        if (fit.GlobalIds is not { } ids)
        {
            (_values, _regions) = (fit.Values, fit.Regions);
            return;
        }

        if (_pieces == 0)
            (_values, _regions) = (new double[settings.VertexCount * settings.Width], new int[settings.VertexCount]);
        var (values, regions, width) = (_values, _regions, settings.Width);
        for (int v = 0; v < ids.Length; v++)
        {
            for (int k = 0; k < width; k++)
                values[(ids[v] * width) + k] = fit.Values[(v * width) + k];
            regions[ids[v]] = _pieces + fit.Regions[v];
        }

        _pieces += RegionCount(fit.Regions);
        _joins.AddRange(fit.Joins);
    }

    /// <exception cref="InvalidDataException">A block is missing.</exception>
    public Solution Finish(Outcome outcome)
    {
        BinaryStreams.Require(_added == settings.VertexCount, "the blocks do not hold each vertex once");
        return new Solution(outcome, _values, _regions, _pieces > 0 ? JoinPieces() : RegionCount(_regions)) { Duals = _duals };
    }

    /// <summary>Numbers the regions in the order of their first vertices, and returns their count.</summary>
    [MethodImpl(Hot.Loop)]
    private int JoinPieces()
    {
        int[] setOf = new int[_pieces];
        var sets = new DisjointSets(setOf);
        for (int i = 0; i < _joins.Count; i += 2)
            sets.Join(_regions[_joins[i]], _regions[_joins[i + 1]]);
        int[] numberAfter = new int[sets.Number()];
        int count = 0;
        foreach (ref int region in _regions.AsSpan())
        {
            ref int after = ref numberAfter[setOf[region]];
            region = (after > 0 ? after : after = ++count) - 1;
        }

        return count;
    }

    private void AddDuals(BlockFit fit)
    {
        double[] flow = fit.Flow ?? [];
        if (fit.GlobalIds is null)
        {
            _duals = flow;
            return;
        }

        int width = settings.Width;
        if (_duals.Length == 0)
            _duals = new double[settings.EdgeCount * width];
        for (int i = 0; i < flow.Length; i++)
        {
            int id = fit.EdgeIds![i / width];
            _duals[(Math.Max(id, ~id) * width) + (i % width)] = id < 0 ? -flow[i] : flow[i];
        }
    }

    [MethodImpl(Hot.Loop)]
    private static int RegionCount(int[] regions)
    {
        int highest = -1;
        foreach (int region in regions)
            highest = Math.Max(highest, region);
        return highest + 1;
    }
}
