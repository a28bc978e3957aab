namespace DistributedGfl.Tests;

/// <summary>Seeded graphs and data for tests.</summary>
internal static class Shapes
{
    public static Graph Of(int count, IEnumerable<(int Source, int Target)> pairs, Func<double>? weight = null)
    {
        var list = pairs.ToList();
        return Graph.FromEdges(
            count,
            [.. list.Select(pair => pair.Source)],
            [.. list.Select(pair => pair.Target)],
            [.. list.Select(_ => weight?.Invoke() ?? 1)],
            DuplicateEdges.Max);
    }

    public static Graph Named(string name, int count, Random random, Func<double>? weight = null)
    {
        var vertices = Enumerable.Range(1, count - 1);
        int side = (int)Math.Sqrt(count);
        int[] shuffled = [.. Enumerable.Range(0, count)];
        random.Shuffle(shuffled);
        return Of(count, name switch
        {
            "chain" => vertices.Select(v => (v - 1, v)),
            "broken chain" => vertices.Where(_ => random.Next(20) > 0).Select(v => (v - 1, v)),
            "shuffled chain" => vertices.Select(v => (shuffled[v - 1], shuffled[v])),
            "forest" => vertices.Where(_ => random.Next(30) > 0).Select(v => (shuffled[random.Next(v)], shuffled[v])),
            "star" => vertices.Select(v => (0, v)),
            "wheel" => vertices.SelectMany(v => new[] { (0, v), (v, (v % (count - 1)) + 1) }),
            "ladder" => vertices.SelectMany(v => new[] { (Math.Max(0, v - 2), v), (v & ~1, v) }),
            "grid" => vertices.SelectMany(v => new[] { (v % side == 0 ? v : v - 1, v), (v < side ? v : v - side, v) }),
            "dense" => vertices.SelectMany(v => Enumerable.Range(0, v).Where(_ => random.Next(count) < 100).Select(w => (w, v))),
            "local" => vertices.SelectMany(v => Enumerable.Range(0, 3).Select(_ => (Math.Max(0, v - random.Next(1, 40)), v))),
            "random" => Enumerable.Range(0, 2 * count).Select(_ => (random.Next(count), random.Next(count))),
            _ => throw new ArgumentException(name),
        }, weight);
    }

    /// <summary>A few steps along the numbering, plus noise.</summary>
    public static double[] Signal(int count, int width, Random random) =>
        [.. Enumerable.Range(0, count * width).Select(i => (i / width * 5 / count % 3) + (i % width) + random.NextDouble() - 0.5)];

    /// <summary>Numbers spread evenly over so many orders of magnitude around 1.</summary>
    public static Func<double> Orders(double orders, Random random) => () => Math.Pow(10, orders * (random.NextDouble() - 0.5));

    public static Problem Problem(string shape, int count, int width, double lambda, int seed, double orders = 1)
    {
        var random = new Random(seed);
        var weight = Orders(orders, random);
        var graph = Named(shape, count, random, weight);
        return new Problem(graph, Signal(count, width, random), lambda, [.. Enumerable.Range(0, count).Select(_ => weight())]);
    }
}
