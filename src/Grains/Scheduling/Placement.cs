using System.Globalization;
using DistributedGfl.Blocks;

namespace DistributedGfl.Grains;

/// <summary>Decides how many blocks a problem gets and where they go. A block's memory also stands for its work.</summary>
internal static class Placement
{
    /// <summary>Below this many vertices and edges in a block, the messages of an iteration take longer than its arithmetic.</summary>
    private const long SmallestBlock = 500_000;

    public static long[] Needs(Manifest manifest, SolveSettings settings) =>
        Array.ConvertAll(manifest.Blocks, block => Footprint.Of(block, settings));

    /// <summary>The needs of blocks that evenly share a problem which needs so many bytes as one block, and have no border.</summary>
    public static long[] EvenNeeds(long bytes, int blocks) =>
        [.. Enumerable.Repeat(((bytes - Footprint.Overhead) / blocks) + Footprint.Overhead, blocks)];

    /// <summary>A block for each silo if the problem is large enough, and more if some silos are too small for an even share.</summary>
    public static int Advise(long size, long bytes, SiloLoad[] silos)
    {
        int least = (int)Math.Clamp(size / SmallestBlock, 1, Math.Clamp(silos.Length, 1, SolverOptions.MostPartitions));
        for (int blocks = least; blocks <= Math.Min(SolverOptions.MostPartitions, 16 * silos.Length); blocks++)
        {
            // Real blocks are uneven by up to 5%, and have borders.
            if (Objection(EvenNeeds(bytes + (bytes / 10), blocks), silos) is null)
                return blocks;
        }

        return least;
    }

    /// <summary>A silo for each block, or null if they do not fit into the memory that is free.</summary>
    public static SiloLoad[]? Choose(long[] needs, SiloLoad[] silos) =>
        Fill(needs, silos, (silo, held) => (double)held / silo.Threads) ?? Fill(needs, silos, (silo, held) => silo.Memory - held);

    /// <summary>Says why the blocks would not fit even if the silos were idle, or returns null if they would.</summary>
    public static string? Objection(long[] needs, SiloLoad[] silos) =>
        Choose(needs, Array.ConvertAll(silos, silo => silo with { Reserved = 0 })) is not null ? null
        : $"The job needs {Spell(needs.Sum())} of memory, {Spell(needs.Max())} for its largest block. "
            + $"The silos have {Spell(silos.Sum(silo => silo.Memory))}, "
            + $"{Spell(silos.Select(silo => silo.Memory).DefaultIfEmpty().Max())} on the largest.";

    public static string Spell(long bytes) => bytes >= 10L << 30
        ? string.Create(CultureInfo.InvariantCulture, $"{bytes / (double)(1 << 30):F1} GiB")
        : string.Create(CultureInfo.InvariantCulture, $"{bytes / (double)(1 << 20):F0} MiB");

    /// <summary>Gives each block, the largest first, to the silo with room that would then have the least cost.</summary>
    private static SiloLoad[]? Fill(long[] needs, SiloLoad[] silos, Func<SiloLoad, long, double> cost)
    {
        long[] held = Array.ConvertAll(silos, silo => silo.Reserved);
        var places = new SiloLoad[needs.Length];
        foreach (int block in Enumerable.Range(0, needs.Length).OrderByDescending(block => needs[block]))
        {
            int best = Enumerable.Range(0, silos.Length)
                .Where(i => held[i] + needs[block] <= silos[i].Memory)
                .OrderBy(i => cost(silos[i], held[i] + needs[block]))
                .FirstOrDefault(-1);
            if (best < 0)
                return null;
            held[best] += needs[block];
            places[block] = silos[best];
        }

        return places;
    }
}
