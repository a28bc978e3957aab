using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Storage;

namespace DistributedGfl.Blocks;

/// <summary>Puts the fits of blocks together as a solution, one block at a time and in any order.</summary>
internal sealed class FitAssembly(SolveSettings settings)
{
    private double[] _values = [], _duals = [];
    private int[] _regions = [];
    private DisjointSets? _sets;
    private long _added;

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

        int width = settings.Width, seen = 0;
        if (_sets is not { } sets)
        {
            _values = new double[settings.VertexCount * width];
            _sets = sets = new DisjointSets(_regions = GC.AllocateUninitializedArray<int>(settings.VertexCount));
        }

        int[] firstOfRegion = new int[RegionCount(fit.Regions)];
        for (int v = 0; v < ids.Length; v++)
        {
            for (int k = 0; k < width; k++)
                _values[(ids[v] * width) + k] = fit.Values[(v * width) + k];
            if (fit.Regions[v] == seen)
                firstOfRegion[seen++] = ids[v];
            else
                sets.Join(firstOfRegion[fit.Regions[v]], ids[v]);
        }

        for (int i = 0; i < fit.Joins.Length; i += 2)
            sets.Join(fit.Joins[i], fit.Joins[i + 1]);
    }

    /// <exception cref="InvalidDataException">A block is missing.</exception>
    public Solution Finish(Outcome outcome)
    {
        BinaryStreams.Require(_added == settings.VertexCount, "the blocks do not hold each vertex once");
        return new Solution(outcome, _values, _regions, _sets?.Number() ?? RegionCount(_regions)) { Duals = _duals };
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
