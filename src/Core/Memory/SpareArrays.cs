namespace DistributedGfl.Memory;

/// <summary>The work arrays of the latest solves in this process. They serve the next ones on the same graph, as a path makes.</summary>
internal static class SpareArrays
{
    public const long MostBytes = 256 << 20;

    private const int IdleMilliseconds = 10_000;

    /// <summary>The oldest first.</summary>
    private static readonly List<Entry> Entries = [];
    private static Timer? Expiry;

    /// <summary>Returns null if there is no array of this type and length.</summary>
    public static Array? Take(Type type, int length)
    {
        lock (Entries)
        {
            for (int at = Entries.Count - 1; at >= 0; at--)
            {
                var items = Entries[at].Items;
                if (items.Length != length || items.GetType() != type)
                    continue;
                Entries.RemoveAt(at);
                return items;
            }

            return null;
        }
    }

    /// <summary>Holds the arrays until they are taken, newer ones need their room, or no solve has ended for a while.</summary>
    public static void Add(List<Entry> entries)
    {
        lock (Entries)
        {
            Entries.AddRange(entries);
            int oldest = Entries.Count;
            for (long bytes = 0; oldest > 0 && (bytes += Entries[oldest - 1].Bytes) <= MostBytes;)
                oldest--;
            Entries.RemoveRange(0, oldest);
            using (ExecutionContext.SuppressFlow())
                (Expiry ??= new Timer(Drop)).Change(IdleMilliseconds, Timeout.Infinite);
        }
    }

    private static void Drop(object? state)
    {
        lock (Entries)
            Entries.Clear();
    }

    internal sealed record Entry(Array Items, long Bytes);
}
