namespace DistributedGfl.Experiments;

/// <summary>Baumgärtner, Herzog, Schmidt and Weiß, section 4: 256 by 256 pixels from 0 to 255, noise of 50, and beta 10.</summary>
internal static class Baumgaertner
{
    private const int Side = 256;

    public static void Run(Notebook notebook)
    {
        double[] truth = Simulated.Scene(Side, Side);
        double[] noisy = [.. Simulated.Noisy(truth.Select(pixel => 255 * pixel), 50, 1).Select(pixel => Math.Clamp(pixel, 0, 255))];
        var problem = new Problem(Graph.Grid(Side, Side), noisy, 10);
        List<(string, double[])> images = [("original", truth), ("noisy", [.. noisy.Select(pixel => pixel / 255)])];
        notebook.Table("The checkerboard method", "Run", "Iterations", "Gap", "PSNR in dB", "Seconds");
        Solver.Solve(problem);
        Solve("checkerboard, 7 sweeps", new() { Method = SolveMethod.Checkerboard, MaxIterations = 7 });
        Solve("checkerboard", new() { Method = SolveMethod.Checkerboard });
        Solve("trails", new() { Method = SolveMethod.Trails });
        Solve("linearized", new() { Method = SolveMethod.Linearized });
        Solve("auto", new());
        notebook.Gallery("denoised", Side, [.. images[..4]]);

        void Solve(string name, SolverOptions options)
        {
            var (solution, seconds) = Notebook.Timed(() => Solver.Solve(problem, options));
            double[] pixels = [.. solution.Values.ToArray().Select(pixel => pixel / 255)];
            images.Add((name, pixels));
            notebook.Row(name, $"{solution.Iterations}", $"{solution.Gap:0.0e+0}", $"{Simulated.Psnr(truth, pixels):F2}", $"{seconds:G2}");
        }
    }
}
