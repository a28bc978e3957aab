namespace DistributedGfl.Grains;

/// <summary>Ends an attempt, on the thread of a block or of the coordinator.</summary>
internal sealed class SetbackException(Setback setback) : Exception(setback.Cause)
{
    public SetbackException(Remedy remedy, string cause)
        : this(new Setback(remedy, cause))
    {
    }

    public Setback Setback => setback;

    /// <summary>Says what follows from an exception on one of those threads, and logs one that is a fault of the solver.</summary>
    public static Setback Judge(Exception error, string job, ILogger log)
    {
        switch (error)
        {
            case SetbackException known:
                return known.Setback;
            case IOException or OperationCanceledException:
                return new Setback(Remedy.Resume, error.Message);
            case OutOfMemoryException:
                return new Setback(Remedy.Resume, "a silo ran out of memory; lower its --memory to what it really has");
            case InvalidDataException or RefusedException or ArgumentException:
                return new Setback(Remedy.None, error.Message);
            default:
                log.SolverFailed(job, error);
                return new Setback(Remedy.None, $"{error.Message} ({error.GetType().Name})");
        }
    }
}
