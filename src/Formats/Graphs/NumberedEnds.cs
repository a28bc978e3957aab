namespace DistributedGfl.Formats;

/// <summary>Turns the ends of edges from the numbers that a file gave them into places in a set of ids.</summary>
internal static class NumberedEnds
{
    public static IdIndex Renumber(int[] sources, int[] targets)
    {
        int most = 0;
        for (int e = 0; e < sources.Length; e++)
            most = Math.Max(most, Math.Max(sources[e], targets[e]));
        if (most > (4L * sources.Length) + 1000)
            return ByHashing(sources, targets);

        bool[] used = new bool[most + 1];
        for (int e = 0; e < sources.Length; e++)
            used[sources[e]] = used[targets[e]] = true;
        int least = most, count = 0;
        for (int number = most; number >= 0; number--)
        {
            if (used[number])
                (least, count) = (number, count + 1);
        }

        if (count == most - least + 1)
        {
            for (int e = 0; least > 0 && e < sources.Length; e++)
                (sources[e], targets[e]) = (sources[e] - least, targets[e] - least);
            return IdIndex.Range(least, count);
        }

        var ids = new IdIndex(count);
        int[] place = new int[most + 1];
        for (int number = least; number <= most; number++)
            place[number] = used[number] ? ids.Add(number) : -1;
        for (int e = 0; e < sources.Length; e++)
            (sources[e], targets[e]) = (place[sources[e]], place[targets[e]]);
        return ids;
    }

    private static IdIndex ByHashing(int[] sources, int[] targets)
    {
        var ids = new IdIndex();
        for (int e = 0; e < sources.Length; e++)
            (sources[e], targets[e]) = (ids.Add(sources[e]), ids.Add(targets[e]));
        return ids;
    }
}
