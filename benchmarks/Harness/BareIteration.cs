using System.Diagnostics;
using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Threading;

namespace DistributedGfl.Benchmarks;

/// <summary>The ADMM iteration of a problem in one block, set up and with nothing around it.</summary>
internal sealed class BareIteration : IDisposable
{
    private readonly Team _team;
    private Iteration? _iteration;

    public BareIteration(Problem problem, SolverOptions options, bool precise)
    {
        var plan = new BlockPlan(problem, options, 1);
        _team = new Team(options.Threads ?? Environment.ProcessorCount);
        new LocalExchange(new Coordinator(plan.Settings), 1).Run((block, link) =>
        {
            var work = new Workspace(plan[block], plan.Settings, link, _team);
            _iteration = Iteration.Create(work, new Scaling(work, Survey.Take(work)), precise, null);
        });
        Advance(8);
    }

    public void Advance(int iterations) => _iteration!.Advance(iterations);

    /// <summary>The time of one iteration, from a run of them in calls of so many each.</summary>
    public Sample Time(int iterations, int atOnce)
    {
        long start = Stopwatch.GetTimestamp();
        for (int done = 0; done < iterations; done += atOnce)
            Advance(atOnce);
        return new Sample(Stopwatch.GetElapsedTime(start).TotalSeconds / iterations);
    }

    public void Dispose() => _team.Dispose();
}
