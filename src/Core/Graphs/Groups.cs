using System.Runtime.CompilerServices;
using DistributedGfl.Memory;
using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>A counting sort of indices by label.</summary>
internal static class Groups
{
    /// <summary>Each thread needs a counter for every label, so more than a few cost more than they save.</summary>
    private const int MostShares = 4;

    /// <summary>The indices with label g are Members[First[g]] up to Members[First[g + 1]], in rising order.</summary>
    public static (int[] First, int[] Members) Of(ReadOnlyMemory<int> labels, int count, Team team)
    {
        int[] members = GC.AllocateUninitializedArray<int>(labels.Length);
        return (Sort(labels, default, count, members, new Arena(team)), members);
    }

    /// <summary>Fills in the members for two lists of labels taken end to end, and returns where each label's start.</summary>
    public static int[] Sort(ReadOnlyMemory<int> labels, ReadOnlyMemory<int> more, int count, int[] members, Arena arena)
    {
        var team = arena.Team;

        // Counters sit one place up, so that filling leaves those of the last share at the starts of the next labels.
        int shares = labels.Length < 16 * Team.Grain ? 1 : Math.Min(team.Size, MostShares);
        int[][] next = new int[shares][];
        for (int share = 0; share < shares; share++)
            next[share] = arena.Zeros<int>(count + 1);
        team.Each(shares, (share, _) => Count(labels.Span[Start(share)..Start(share + 1)], next[share]));
        Count(more.Span, next[^1]);
        int[] starts = team.SumsBefore(count, (begin, end) => Accumulate(next, begin, end, 0, write: false));
        team.Ranges(count, (begin, end) => Accumulate(next, begin, end, starts[begin / Team.Grain], write: true));
        team.Each(shares, (share, _) => Fill(labels.Span[Start(share)..Start(share + 1)], Start(share), next[share], members));
        Fill(more.Span, labels.Length, next[^1], members);
        return next[^1];

        int Start(int share) => (int)((long)labels.Length * share / shares);
    }

    /// <summary>Adds up the counters of some labels, share by share, and may leave in each the sum of those before it.</summary>
    [MethodImpl(Hot.Loop)]
    private static int Accumulate(int[][] next, int begin, int end, int sum, bool write)
    {
        for (int g = begin + 1; g <= end; g++)
        {
            foreach (int[] counters in next)
            {
                int own = counters[g];
                if (write)
                    counters[g] = sum;
                sum += own;
            }
        }

        return sum;
    }

    [MethodImpl(Hot.Loop)]
    private static void Count(ReadOnlySpan<int> labels, int[] counters)
    {
        foreach (int label in labels)
            counters[label + 1]++;
    }

    [MethodImpl(Hot.Loop)]
    private static void Fill(ReadOnlySpan<int> labels, int index, int[] next, int[] members)
    {
        foreach (int label in labels)
            members[next[label + 1]++] = index++;
    }
}
