using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Losses;
using DistributedGfl.Storage;

namespace DistributedGfl.Tests;

public class StoredFormatTests
{
    private static readonly SolverOptions Matching = new() { Method = SolveMethod.Matching, Tolerance = 1e-9, KeepDuals = true };

    /// <summary>
    /// Fixtures/v1 holds the settings, the two blocks, a checkpoint and the two fits of <see cref="Ring"/>, in version 1 of each
    /// format. The files must never change.
    /// </summary>
    [Fact]
    public void VersionOneOpensResumesAndAssembles()
    {
        var settings = SettingsFormat.Read(Fixture("settings"));
        Block[] blocks = [.. Enumerable.Range(0, 2).Select(index => BlockFormat.Read(Fixture($"block-{index}"), settings))];
        var stored = new FitAssembly(settings);
        for (int index = 0; index < 2; index++)
            stored.Add(FitFormat.Read(Fixture($"fit-{index}"), settings));
        List<SolveProgress> checks = [];

        var resumed = Run(blocks, settings, index => Fixture($"checkpoint-{index}"), null, checks.Add);

        // Each half of the ring has the mass 4, and is pulled along two edges of capacity 1.
        double[] expected = [0.5, 0.5, 0.5, 0.5, 7.5, 7.5, 7.5, 7.5];
        Assert.Equal((SolveStatus.Optimal, 32), (resumed.Status, checks[0].Iteration));
        foreach (var solution in (Solution[])[resumed, stored.Finish(resumed.Outcome)])
        {
            Solving.AssertClose(expected, solution.Values, 1e-4);
            Assert.Equal([0, 0, 0, 0, 1, 1, 1, 1], solution.Regions.ToArray());
            Assert.Equal(-1, solution.Duals.Span[1], 1e-9);
        }
    }

    /// <summary>
    /// Fixtures/v2 holds checkpoints of the same blocks in version 2: in double precision, and in the floats of a warm start.
    /// </summary>
    [Theory]
    [InlineData("checkpoint", SolveMethod.Matching, 32)]
    [InlineData("checkpoint-in-floats", SolveMethod.Auto, 64)]
    public void VersionTwoOfACheckpointResumes(string name, SolveMethod method, int iteration)
    {
        var (blocks, settings) = StoredBlocks(method);
        List<SolveProgress> checks = [];

        var resumed = Run(blocks, settings, index => Fixture($"{name}-{index}", "v2"), null, checks.Add);

        Assert.Equal((SolveStatus.Optimal, iteration), (resumed.Status, checks[0].Iteration));
        Assert.Equal(15.5, checks[0].Bound, 1e-4);
        Solving.AssertClose([0.5, 0.5, 0.5, 0.5, 7.5, 7.5, 7.5, 7.5], resumed.Values, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ACheckpointInFloatsLosesNothingOfTheWarmStart(int width)
    {
        var drawn = Shapes.Problem("local", 30_000, width, 0.5, 1, orders: 3);
        var problem = new Problem(drawn.Graph, [.. drawn.Observations.Select(y => 1e6 + y)], 0.5, drawn.VertexWeights);
        var plan = new BlockPlan(problem, new() { MaxIterations = 100 }, 1);
        byte[][] saved = new byte[1][];

        var whole = Run([plan[0]], plan.Settings, _ => null, saved, null);
        var resumed = Run([plan[0]], plan.Settings, _ => new MemoryStream(saved[0]), null, null);

        Assert.InRange(saved[0].Length / (4.0 * width * (problem.Graph.EdgeCount + 60_000)), 1, 1.001);
        Assert.Equal(SolveStatus.IterationLimit, resumed.Status);
        Assert.Equal(1, resumed.Gap / whole.Gap, 1e-3);
    }

    [Theory]
    [InlineData("squared", 1, 1e6, 1)]
    [InlineData("squared", 1, 0.3, 2)]
    [InlineData("squared", 2, 0.3, 2)]
    [InlineData("absolute", 1, 0.3, 2)]
    [InlineData("absolute", 2, 0.3, 1)]
    [InlineData("poisson", 1, 0.3, 1)]
    [InlineData("regression", 2, 0.3, 2)]
    [InlineData("logistic", 2, 0.3, 1)]
    [InlineData("hinge", 2, 0.3, 2)]
    public void EveryModelResumesFromItsCheckpoint(string loss, int columns, double lambda, int count)
    {
        var random = new Random(2);
        double[] cells = [.. Shapes.Signal(400, columns, random).Select((y, i) => i % columns > 0 ? y : y > 1 ? 1 : 0)];
        var problem = new Problem(Graph.Grid(20, 20), new Observations(cells, columns), lambda, new() { Loss = Loss.Named(loss, 0.1) });
        var plan = new BlockPlan(problem, new(), count);
        Block[] blocks = [.. Enumerable.Range(0, count).Select(index => plan[index])];
        byte[][] saved = new byte[count][];
        List<SolveProgress> checks = [];

        var whole = Run(blocks, plan.Settings, _ => null, saved, null);
        var resumed = Run(blocks, plan.Settings, index => new MemoryStream(saved[index]), null, checks.Add);

        // It goes on by iterating, and not by a finish of regions that it has yet to find.
        Assert.InRange(checks[0].Iteration, 1, checks[1].Iteration - 1);
        Assert.Equal(SolveStatus.Optimal, resumed.Status);
        Assert.InRange(resumed.Objective, whole.Bound, whole.Objective * (1 + 2e-6));
    }

    [Theory]
    [InlineData(SolveMethod.Matching, 0.7)]
    [InlineData(SolveMethod.NetworkLasso, 0.7)]
    public void ACheckpointResumesTheSameIterates(SolveMethod method, double rho)
    {
        var plan = new BlockPlan(
            Shapes.Problem("local", 200, 2, 0.5, 1), new() { Method = method, Rho = rho, Trace = true, MaxIterations = 50 }, 3);
        Block[] blocks = [plan[0], plan[1], plan[2]];
        byte[][] saved = new byte[3][];
        List<SolveProgress> whole = [], rest = [];

        Run(blocks, plan.Settings, _ => null, saved, whole.Add);
        Run(blocks, plan.Settings, index => new MemoryStream(saved[index]), null, rest.Add);

        Assert.Equal(Enumerable.Range(33, 18), rest.Select(row => row.Iteration));
        Solving.AssertClose(whole.Skip(32).Select(row => row.Objective), rest.Select(row => row.Objective).ToArray(), 1e-10);
    }

    [Fact]
    public void SettingsComeBackAsTheyWent()
    {
        var options = new SolverOptions
        {
            Method = SolveMethod.NetworkLasso,
            Rho = 2,
            Trace = true,
            MaxIterations = 7,
            TimeLimit = TimeSpan.FromHours(3),
        };
        var model = new Model { Loss = Loss.Absolute, Norm = EdgeNorm.L1, Sparsity = 0.25 };
        var settings = new SolveSettings(options, model, 1.5, 3, 40, 50, 4) { Holdout = new Holdout(9, 5, 2), KeepsFlow = true };

        Assert.Equal(settings, SettingsFormat.Read(new MemoryStream(Messages.Of(stream => SettingsFormat.Write(stream, settings)))));
    }

    [Fact]
    public void ADamagedBlockIsRefusedOrSolvedButNeverBreaksTheKernels()
    {
        var plan = new BlockPlan(Ring(), Matching with { MaxIterations = 20 }, 1);
        byte[] sound = Messages.Of(stream => BlockFormat.Write(stream, plan[0]));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            byte[] damaged = trial % 10 == 0 ? sound[..random.Next(sound.Length)] : [.. sound];
            if (damaged.Length == sound.Length)
                damaged[random.Next(damaged.Length)] = (byte)(trial % 2 == 0 ? random.Next(9) : random.Next(256));
            try
            {
                Run([BlockFormat.Read(new MemoryStream(damaged), plan.Settings)], plan.Settings, _ => null, null, null);
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 300, 1400);
    }

    [Fact]
    public void ALaterVersionIsRefusedByItsNumber()
    {
        byte[] bytes = Fixture("settings").ToArray();
        bytes[4] = 99;

        Assert.Contains("version 99", Assert.Throws<InvalidDataException>(() => SettingsFormat.Read(new MemoryStream(bytes))).Message);
    }

    [Fact(Explicit = true)]
    public void WriteFixturesOfThePresentVersions()
    {
        var plan = new BlockPlan(Ring(), Matching with { WarmStart = new WarmStart(new double[8]) }, 2);
        byte[][] saved = new byte[2][];
        var fits = new BlockFit[2];
        string folder = Directory.CreateDirectory(Path.Combine(AppContext.BaseDirectory, "NewFixtures")).FullName;

        Assert.Equal(SolveStatus.Optimal, Run([plan[0], plan[1]], plan.Settings, _ => null, saved, null, fits).Status);

        Save("settings", stream => SettingsFormat.Write(stream, plan.Settings));
        for (int index = 0; index < 2; index++)
        {
            Save($"block-{index}", stream => BlockFormat.Write(stream, plan[index]));
            Save($"checkpoint-{index}", stream => stream.Write(saved[index]));
            Save($"fit-{index}", stream => FitFormat.Write(stream, fits[index]));
        }

        var (blocks, settings) = StoredBlocks(SolveMethod.Auto);
        Run(blocks, settings, _ => null, saved, null);
        for (int index = 0; index < 2; index++)
            Save($"checkpoint-in-floats-{index}", stream => stream.Write(saved[index]));

        void Save(string name, Action<Stream> write) => File.WriteAllBytes(Path.Combine(folder, name), Messages.Of(write));
    }

    /// <summary>A ring of eight with a step in it. Vertex 0 has two rows of half the weight.</summary>
    private static Problem Ring() => new(
        Shapes.Of(8, Enumerable.Range(0, 8).Select(v => (v, (v + 1) % 8)), () => 2),
        new Observations([-1, 0, 0, 0, 8, 8, 8, 8, 1], 1, [0, 1, 2, 3, 4, 5, 6, 7, 0], [0.5, 1, 1, 1, 1, 1, 1, 1, 0.5]),
        0.5);

    private static MemoryStream Fixture(string name, string version = "v1") =>
        new(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", version, name)));

    /// <summary>The blocks of version 1, to be solved by a method from the data alone.</summary>
    private static (Block[] Blocks, SolveSettings Settings) StoredBlocks(SolveMethod method)
    {
        var settings = SettingsFormat.Read(Fixture("settings"));
        var blocks = Enumerable.Range(0, 2).Select(index => BlockFormat.Read(Fixture($"block-{index}"), settings));
        return (
            [.. blocks.Select(block => block with { Start = null, Matching = method == SolveMethod.Matching ? block.Matching : [] })],
            settings with { Options = settings.Options with { Method = method } });
    }

    /// <summary>Solves blocks, from a checkpoint if there is one, and saves the first that can be taken if there is room for it.</summary>
    private static Solution Run(
        Block[] blocks, SolveSettings settings, Func<int, Stream?> checkpoint, byte[][]? saved,
        Action<SolveProgress>? observe, BlockFit[]? fits = null)
    {
        var coordinator = new Coordinator(settings, observe is null ? null : new Solving.Observer(observe));
        coordinator.RequestCheckpoint(saved is null ? 0 : 1);
        fits ??= new BlockFit[blocks.Length];
        new LocalExchange(coordinator, blocks.Length) { SaveCheckpoint = (_, index, write) => saved![index] = Messages.Of(write) }
            .Run((index, link) =>
                fits[index] = BlockSolver.Run(blocks[index], settings, link, 1, checkpoint(index), CancellationToken.None));
        var assembly = new FitAssembly(settings);
        Array.ForEach(fits, assembly.Add);
        return assembly.Finish(coordinator.Outcome!);
    }
}
