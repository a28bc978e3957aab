namespace DistributedGfl.Generating;

/// <summary>
/// A network with hubs. Each patch grows by preferential attachment: a new member links to a few earlier ones, chosen in proportion
/// to their degree. One link in ten, but never a member's first, goes to the member of the same age in a random patch instead.
/// </summary>
internal sealed class PowerLawGraph : SyntheticGraph
{
    public const int MostLinks = 256;

    private readonly int _links;
    private readonly SeededNumbers _choices, _strays;

    public PowerLawGraph(int vertexCount, int links = 4, int? patches = null, int seed = 1)
        : base(vertexCount, (double)vertexCount * links, patches, usualPatches: 16)
    {
        if (links is < 1 or > MostLinks)
            throw new ArgumentException($"The number of links must be from 1 to {MostLinks}, not {links}.");
        var random = new SeededNumbers((ulong)seed);
        (_links, _choices, _strays) = (links, random.Branch(0), random.Branch(1));
    }

    public override int PatchOf(int vertex) => vertex % Patches;

    public override IEnumerable<(int Source, int Target)> Edges()
    {
        for (int founder = 1; founder < Patches; founder++)
            yield return (founder - 1, founder);

        int[] linked = new int[_links];
        for (int v = Patches; v < VertexCount; v++)
        {
            var (member, patch) = Math.DivRem(v, Patches);
            for (int link = 0; link < _links; link++)
            {
                long stray = link == 0 ? Patches : _strays.Below(10L * Patches, ((long)v * _links) + link);
                int u = linked[link] = (Choice(_choices.Branch(patch), member, link) * Patches) + (stray < Patches ? (int)stray : patch);
                if (!linked.AsSpan(0, link).Contains(u))
                    yield return (u, v);
            }
        }
    }

    /// <summary>
    /// Choosing by degree is choosing one end of a random earlier link. One end is the member that made the link; the other is
    /// that member's own choice, which is drawn again from the same numbers, so no link need be stored.
    /// </summary>
    private int Choice(SeededNumbers random, int member, int link)
    {
        while (member > 1)
        {
            long end = random.Below(2L * (member - 1) * _links, ((long)member * _links) + link);
            (member, link) = ((int)(end / 2 / _links) + 1, (int)(end / 2 % _links));
            if (end % 2 == 0)
                return member;
        }

        return 0;
    }
}
