using DistributedGfl.Losses;

namespace DistributedGfl.Tests;

/// <summary>Jobs that borrow their blocks, and jobs with a loss of the user's own.</summary>
[Collection<OnTwoSilos>]
public sealed class SessionTests(TwoSilos silos)
{
    [Fact(Timeout = Hang)]
    public async Task OneUploadServesManySolvesAndEachCanStartFromAnother()
    {
        int before = (await silos.Client.ListJobsAsync(Token)).Count;
        await using (var session = await silos.Client.OpenSession(
            Problems.Step(8, 64), new() { Method = SolveMethod.Matching, Partitions = 3 }, Token))
        {
            var settings = session.Settings with { KeepsFlow = true };
            var (cold, first) = await session.Solve(settings, null, null, Token);
            Problems.AssertSolvesStep(cold, 8, 64);
            var (other, second) = await session.Solve(settings with { Lambda = 2 }, first, null, Token);
            Problems.AssertSolvesStep(other, 8, 64, lambda: 2);
            await session.Forget(second);

            var (warm, _) = await session.Solve(settings, first, null, Token);
            Problems.AssertSolvesStep(warm, 8, 64);
            Assert.True(warm.Iterations < cold.Iterations / 2, $"{warm.Iterations} iterations warm, and {cold.Iterations} cold.");

            var (held, _) = await session.Solve(settings with { Holdout = new Holdout(1, 5, 0) }, first, null, Token);
            Assert.True(held is { Status: SolveStatus.Optimal, Objective: < 7.74 });

            var stranger = await silos.Client.SubmitAsync(Problems.Step(8, 64), new() { Partitions = 3 }, null, Token);
            await stranger.AwaitEnd(Token);
            foreach (var start in new[] { second, stranger })
                await Assert.ThrowsAsync<ClusterException>(() => session.Solve(settings, start, null, Token));
            await stranger.DeleteAsync(Token);
        }

        await Until("its jobs are gone", async () => (await silos.Client.ListJobsAsync(Token)).Count == before);
    }

    [Fact(Timeout = Hang)]
    public async Task ALossOfTheUsersOwnIsSolvedWhereItIsRegisteredAndRefusedElsewhere()
    {
        var step = Problems.Step(4, 16);
        var problem =
            new Problem(step.Graph, new Observations(step.Observations, 1), 1, new Model { Loss = Loss.Custom(new HalfSquare()) });
        var refusal = await Assert.ThrowsAsync<ClusterException>(() => silos.Client.SubmitAsync(problem, null, null, Token));
        Assert.Equal(ClusterError.Invalid, refusal.Error);
        Assert.Contains("half-square", refusal.Message, StringComparison.Ordinal);

        await using var silo = await GflSilo.StartEmbeddedAsync(losses: [new HalfSquare()], cancellationToken: Token);
        await using var client = new GflClient(silo.Grains);
        Problems.AssertSolvesStep(await client.SolveAsync(problem, new() { Partitions = 2 }, null, Token), 4, 16);
    }

    /// <summary>The squared loss of one row, written out again.</summary>
    private sealed class HalfSquare : IVertexLoss
    {
        public string Name => "half-square";

        public int Width(int columns) => 1;

        public double Value(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> x) =>
            Math.Pow(x[0] - rows[0], 2) / 2;

        public void Prox(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, double curvature, Span<double> x) =>
            x[0] = (rows[0] + (curvature * x[0])) / (1 + curvature);

        public double? Conjugate(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> slope) =>
            slope[0] * (rows[0] + (slope[0] / 2));
    }
}
