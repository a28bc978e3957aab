using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// Runs several iterations in one pass over memory. A stage of a unit depends only on the stage before it, in the units within
/// reach, so later stages can follow the first at that distance while the data is still in the cache. Each thread takes a tile that
/// narrows from stage to stage; the seams left between the tiles are filled in afterwards. The results are those of the plain order.
/// </summary>
internal sealed class Wavefront
{
    private readonly Team _team;
    private readonly Action<int, int> _stage, _runTile, _runSeam;
    private readonly int _units, _reach, _tiles;
    private int _stages;

    private Wavefront(int units, int reach, int tiles, int depth, Team team, Action<int, int> stage)
    {
        (_units, _reach, _tiles, Depth, _team, _stage) = (units, reach, tiles, depth, team, stage);
        _runTile = (tile, _) => Sweep(Edge(tile), tile == 0 ? 0 : 1, Edge(tile + 1), tile + 1 == tiles ? 0 : -1);
        _runSeam = (seam, _) => Sweep(Edge(seam + 1), -1, Edge(seam + 1), 1);
    }

    /// <summary>The most iterations in a pass.</summary>
    public int Depth { get; }

    /// <summary>A wavefront that calls stage(number, unit), or null if the edges reach too far for one to pay.</summary>
    public static Wavefront? For(int units, int reach, int stagesInIteration, Team team, Action<int, int> stage)
    {
        int span = Math.Max(1, reach) * stagesInIteration;
        int depth = Math.Min(4, units / team.Size / (4 * span));
        if (depth < 1)
            return null;
        int tiles = team.Size == 1 ? 1 : team.Size * Math.Max(1, units / team.Size / (16 * span * depth));
        return new Wavefront(units, reach, tiles, depth, team, stage);
    }

    public void Run(int stages)
    {
        _stages = stages;
        _team.Each(_tiles, _runTile);
        _team.Each(_tiles - 1, _runSeam);
    }

    private int Edge(int tile) => (int)((long)_units * tile / _tiles);

    /// <summary>Stage s covers the units from low + lowSlope * s * reach to high + highSlope * s * reach.</summary>
    private void Sweep(int low, int lowSlope, int high, int highSlope)
    {
        for (int front = low; front < high + (2 * _stages * _reach); front++)
        {
            for (int stage = 0, lag = 0; stage < _stages; stage++, lag += _reach)
            {
                int unit = front - lag;
                if (unit >= low + (lowSlope * lag) && unit < high + (highSlope * lag))
                    _stage(stage, unit);
            }
        }
    }
}
