namespace DistributedGfl.Formats;

/// <summary>Runs the same work on several threads, which start sooner than the thread pool does.</summary>
internal static class Crew
{
    /// <summary>The calling thread is one of them. The work must not throw.</summary>
    public static void Run(int threads, Action work)
    {
        var others = new Thread[threads - 1];
        for (int t = 0; t < others.Length; t++)
            (others[t] = new Thread(work.Invoke) { IsBackground = true }).Start();
        work();
        foreach (var other in others)
            other.Join();
    }
}
