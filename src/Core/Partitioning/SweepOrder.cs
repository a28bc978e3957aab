namespace DistributedGfl.Partitioning;

/// <summary>
/// Short runs of consecutive vertices, in a fixed random order. In the order of their numbers the hubs often come first and would
/// all be drawn together; single vertices in random order would each miss the cache.
/// </summary>
internal static class SweepOrder
{
    private const int Run = 32;

    public static (int From, int To)[] Of(int vertexCount)
    {
        var runs = new (int From, int To)[(vertexCount + Run - 1) / Run];
        for (int run = 0; run < runs.Length; run++)
            runs[run] = (run * Run, Math.Min(vertexCount, (run + 1) * Run));
        new Random(1).Shuffle(runs);
        return runs;
    }
}
