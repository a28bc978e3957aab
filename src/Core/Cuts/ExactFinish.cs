using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Cuts;

/// <summary>
/// Takes a flow that is nearly right to the exact optimum, for scalar values. Each region is solved on its own; regions whose levels
/// contradict the edge between them are joined and solved again, until none do.
/// </summary>
internal sealed class ExactFinish(Workspace work, Survey survey, Regions regions, double[] fit, CancellationToken hurry)
{
    /// <summary>
    /// Two or three rounds are the rule. From this one on, once a round leaves more than <see cref="Shrinking"/> of the contradictions,
    /// regions only grow. That makes an end certain, but may make a region too large to move between blocks.
    /// </summary>
    private const int GrowingRound = 4;

    private const double Shrinking = 0.8;

    /// <summary>Only regions that are too large to move can use all the rounds up; those go back to iterating.</summary>
    private const int MostRounds = 48;

    /// <summary>Levels that differ by less than this share of the numbers that they came from are taken to be equal.</summary>
    private const double Rounding = 1e-13;

    private readonly ScalarLoss _loss = ScalarLoss.Of(work, survey);
    private readonly bool[] _contradicted = work.Arena.Take<bool>(fit.Length);
    private double _ties;

    /// <summary>Sets the fit and the flow, starting from the regions as last found.</summary>
    public void Run()
    {
        bool[] open = RegionQueue.AllOpen(regions.Count);
        var queue = new RegionQueue(work, _loss, hurry);
        double leastGap = double.PositiveInfinity, countBefore = 0;
        bool growing = false;
        for (int round = 0; ; round++)
        {
            var crossing = work.Settings.Blocks > 1 ? new CrossingRegions(work, _loss, regions, open) : null;
            crossing?.Dispatch(open, fit);
            queue.Solve(regions, open, fit);
            crossing?.Collect(fit, hurry);
            bool inPlace = crossing?.AnyStays ?? false;

            double[] halo = work.Peers.Halo<double>(fit, 1);
            bool[]? joinedBefore = round + 1 >= GrowingRound && !inPlace ? [.. work.Joined] : null;
            var (found, hurried) = Inspect(halo, crossing);
            if (found is { Count: 0, Ties: 0 })
                return;
            if (found.Count == 0 || hurried || round == MostRounds)
            {
                Flatten();
                return;
            }

            bool widens = joinedBefore is not null && (growing |= found.Count > Shrinking * countBefore);
            countBefore = found.Count;
            if (widens)
            {
                Widen(joinedBefore!, halo, found);
            }
            else if (crossing is null && regions.TryFindAround(_contradicted))
            {
                open = RegionQueue.AllOpen(regions.Count);
                continue;
            }

            regions.Find();
            open = OpenRegions();
            if (!inPlace && (widens || !IsCostly(open)))
                continue;
            double gap = GapIfFlattened();
            if (gap <= work.Settings.Options.Tolerance / 2 || (inPlace && round >= 2 && !(gap < leastGap / 2)))
                return;
            leastGap = Math.Min(leastGap, gap);
        }
    }

    private void Flatten()
    {
        regions.Find();
        RegionAveraging.Flatten(work, regions, fit);
    }

    /// <summary>Joins the edges between equal, tied or contradictory levels, and marks the ends of the last kind.</summary>
    private (Contradictions Found, bool Hurried) Inspect(double[] halo, CrossingRegions? crossing)
    {
        Array.Clear(_contradicted);
        var found = Contradictions.None with { Ties = regions.AreAll ? 0 : _ties };
        var parts = regions.AreAll ? work.Team.Map(work.Edges.Count, InspectInner) : work.Team.Map(regions.Listed.Length, InspectListed);
        foreach (var part in parts)
            found += part;
        for (int c = 0, e = work.Edges.Count; c < halo.Length; c++, e++)
        {
            int v = work.Block.Border.Vertices[c];
            double drop = halo[c] - fit[v];
            if (work.Joined[e] = Math.Abs(drop) <= Rounding * survey.Spread || work.Flow[e] != Math.CopySign(work.Capacity(e), drop))
                found += Classify(e, v, halo[c], crossing!.WasSolved(c));
        }

        _ties = found.Ties;
        var (sums, maxima) = work.Peers.Combine(
            [found.Count, found.Ties], [-found.Lowest, found.Highest, hurry.IsCancellationRequested ? 1 : 0]);
        return (new Contradictions(sums[0], sums[1], -maxima[0], maxima[1]), maxima[2] > 0);
    }

    /// <summary>
    /// Only the edges at the regions that were just solved can have changed, and the ties elsewhere remain. Two threads may settle an edge
    /// between two regions, but alike.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private Contradictions InspectListed(int begin, int end)
    {
        var (found, incidence) = (Contradictions.None, work.Incidence);
        foreach (int v in regions.Listed[begin..end])
        {
            found += InspectInner(incidence.FirstOut[v], incidence.FirstOut[v + 1]);
            foreach (int e in incidence.Into(v))
            {
                if (regions.Label[work.Edges.Sources[e]] != regions.Label[v])
                    found += InspectInner(e, e + 1);
            }
        }

        return found;
    }

    [MethodImpl(Hot.Loop)]
    private Contradictions InspectInner(int begin, int end)
    {
        int[] sources = work.Edges.Sources, targets = work.Edges.Targets;
        double[] levels = fit, flows = work.Flow;
        bool[] joined = work.Joined;
        double close = Rounding * survey.Spread;
        var found = Contradictions.None;
        for (int e = begin; e < end; e++)
        {
            double drop = levels[sources[e]] - levels[targets[e]];
            bool suspect = joined[e] = (Math.Abs(drop) <= close) | (flows[e] != Math.CopySign(work.InnerCapacity(e), drop));
            if (suspect & (drop != 0))
                found += Classify(e, targets[e], levels[sources[e]], regions.Label[sources[e]] == regions.Label[targets[e]]);
        }

        return found;
    }

    /// <summary>Settles an edge into v whose levels are close or against its flow. One that a cut has just separated is trusted.</summary>
    private Contradictions Classify(int e, int v, double other, bool solvedTogether)
    {
        double drop = other - fit[v], size = Math.Max(Math.Abs(other), Math.Abs(fit[v])), capacity = work.Capacity(e);
        if (drop == 0)
            return Contradictions.None;
        if (Math.Abs(drop) <= Rounding * Math.Min(survey.Spread, Math.Max(size, capacity / survey.MeanMass)))
            return Contradictions.None with { Ties = 1 };
        bool against = work.Joined[e] = !solvedTogether && work.Flow[e] != Math.CopySign(capacity, drop);
        if (!against)
            return Contradictions.None;
        _contradicted[v] = true;
        return new Contradictions(1, 0, Math.Min(other, fit[v]), Math.Max(other, fit[v]));
    }

    /// <summary>
    /// A region that has overshot a long slope would take in one neighbour a round. Joining all edges between the contradicted
    /// levels lets it take them in at once.
    /// </summary>
    private void Widen(bool[] joinedBefore, double[] halo, Contradictions found)
    {
        var (block, inner) = (work.Block, work.Edges.Count);
        work.Team.Ranges(block.EdgeCount, (begin, end) =>
        {
            for (int e = begin; e < end; e++)
            {
                var (from, to) = e < inner
                    ? (fit[block.Edges.Sources[e]], fit[block.Edges.Targets[e]])
                    : (halo[e - inner], fit[block.Border.Vertices[e - inner]]);
                work.Joined[e] |= joinedBefore[e] || (Math.Min(from, to) >= found.Lowest && Math.Max(from, to) <= found.Highest);
            }
        });
    }

    private bool[] OpenRegions()
    {
        bool[] open = new bool[regions.Count];
        for (int v = 0, skip; (skip = _contradicted.AsSpan(v).IndexOf(true)) >= 0; v += skip + 1)
            open[regions.Label[v + skip]] = true;
        return open;
    }

    /// <summary>Whether another round would cost several times as much as a certificate.</summary>
    private bool IsCostly(bool[] open)
    {
        double vertices = 0;
        for (int region = 0; region < open.Length; region++)
            vertices += open[region] ? regions.Size(region) : 0;
        return !work.Settings.IsSmall && work.Peers.Combine([vertices], []).Sums[0] > work.Settings.VertexCount / 4;
    }

    /// <summary>Averages the joined regions in place of solving them, and returns the relative gap of that.</summary>
    private double GapIfFlattened()
    {
        RegionAveraging.Flatten(work, regions, fit);
        var share = work.Loss.Certify(work, survey, work.Loss.Present(survey, fit));
        double[] total = work.Peers.Combine([share.Objective, share.Gap], []).Sums;
        return total[1] / total[0];
    }
}
