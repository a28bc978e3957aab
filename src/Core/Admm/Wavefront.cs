using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// Orders the stages of several iterations so that they take one pass over memory. A stage of a unit depends only on the stage
/// before it, in the units within reach, so later stages can follow the first at that distance while the data is still in the cache.
/// Each thread does that in a tile. Near the edge of a tile, or a unit that waits for another block, fewer stages can run ahead; the
/// rest follow stage by stage. The results are those of the plain order.
/// </summary>
internal sealed class Wavefront
{
    private const int MostIterations = 4;

    private readonly Team _team;
    private readonly Action<int, int> _stage, _runTile, _runLate;
    private readonly int[] _lead, _byLead, _firstOfLead;
    private readonly int _reach, _tiles;
    private int _stages, _lateStage;

    /// <param name="onBorder">Whether each unit has an edge to another block.</param>
    /// <param name="reach">The most units that lie between the ends of an edge.</param>
    /// <param name="stagesInIteration">The stages of one iteration.</param>
    /// <param name="team">The threads.</param>
    /// <param name="stage">Takes the number of a stage in the pass, and a unit.</param>
    public Wavefront(bool[] onBorder, int reach, int stagesInIteration, Team team, Action<int, int> stage)
    {
        (_team, _stage, _reach) = (team, stage, Math.Max(1, reach));
        int units = onBorder.Length, span = _reach * stagesInIteration, depth = Math.Min(MostIterations, units / team.Size / (4 * span));
        Depth = Math.Max(1, depth);
        _tiles = depth == 0 ? 0 : team.Size == 1 ? 1 : team.Size * Math.Max(1, units / team.Size / (16 * span * depth));
        _lead = new int[units];
        for (int tile = 0; tile < _tiles; tile++)
        {
            // The distance to the nearest unit that cannot be waited for, from below and then from above.
            int begin = Edge(tile), end = Edge(tile + 1), most = depth * span;
            for (int unit = begin, away = tile == 0 ? most : 0; unit < end; unit++)
                _lead[unit] = away = onBorder[unit] ? 0 : Math.Min(most, away + 1);
            for (int unit = end - 1, away = end == units ? most : 0; unit >= begin; unit--)
                _lead[unit] = ((away = Math.Min(_lead[unit], away + 1)) + _reach - 1) / _reach;
        }

        (_firstOfLead, _byLead) = Groups.Of(_lead, (Depth * stagesInIteration) + 1, team);
        _runTile = (tile, _) => Sweep(Edge(tile), Edge(tile + 1));
        _runLate = (item, _) => stage(_lateStage, _byLead[item]);
    }

    /// <summary>The most iterations in a pass.</summary>
    public int Depth { get; }

    /// <summary>Starts a pass of so many stages, with all that can run ahead.</summary>
    public void RunAhead(int stages)
    {
        _stages = stages;
        _team.Each(_tiles, _runTile);
    }

    /// <summary>Completes a stage. It must be called for each stage of the pass in turn.</summary>
    public void Complete(int stage)
    {
        _lateStage = stage;
        _team.Each(_firstOfLead[stage + 1], _runLate);
    }

    private int Edge(int tile) => (int)((long)_lead.Length * tile / _tiles);

    private void Sweep(int begin, int end)
    {
        for (int front = begin; front < end + (_stages * _reach); front++)
        {
            for (int stage = 0, unit = front; stage < _stages && unit >= begin; stage++, unit -= _reach)
            {
                if (unit < end && stage < _lead[unit])
                    _stage(stage, unit);
            }
        }
    }
}
