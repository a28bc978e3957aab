using DistributedGfl.Structured;
using static DistributedGfl.Tests.Trial;

namespace DistributedGfl.Tests;

public sealed class RestorationTests
{
    /// <summary>The blur and the differences are written out entry by entry, and solved as a regression.</summary>
    [Theory]
    [InlineData(7, 9, 1, true, 0, false, 0)]
    [InlineData(6, 5, 3, true, 0, true, 0)]
    [InlineData(6, 5, 3, false, 0, true, 0.1)]
    [InlineData(8, 7, 1, false, 0.6, false, 0.05)]
    [InlineData(5, 6, 2, false, 0.5, true, 0)]
    [InlineData(6, 6, 1, true, 0.5, true, 0)]
    [InlineData(1, 12, 1, true, 0.5, false, 0)]
    [InlineData(9, 1, 1, false, 0.5, false, 0)]
    public void ItIsTheRegressionThatItsDefinitionGives(
        int rows, int columns, int channels, bool isotropic, double deviation, bool uneven, double sparsity)
    {
        int count = rows * columns, reach = (int)Math.Ceiling(3 * deviation);
        double[] pixels = [.. Shapes.Signal(count, channels, new Random(rows))
            .Select((y, at) => uneven && at / channels % 7 == 3 ? double.NaN : y)];
        double[] strength = [.. Enumerable.Range(0, count).Select(at => uneven ? 0.5 + (at % 5 / 4.0) : 1)];
        List<(int, int, double)> blur = [], differences = [];
        List<int> groups = [];
        for (int at = 0; at < pixels.Length; at++)
        {
            int p = at / channels;
            var window = Enumerable.Range(0, count)
                .Select(q => (Pixel: q, Down: (q / columns) - (p / columns), Right: (q % columns) - (p % columns)))
                .Where(q => Math.Max(Math.Abs(q.Down), Math.Abs(q.Right)) <= reach && !double.IsNaN(pixels[at]))
                .Select(q => (q.Pixel, Weight: reach == 0 ? 1
                    : Math.Exp(-((q.Down * q.Down) + (q.Right * q.Right)) / (2 * deviation * deviation)))).ToList();
            blur.AddRange(window.Select(q => (at, at + ((q.Pixel - p) * channels), q.Weight / window.Sum(own => own.Weight))));
            foreach (var (side, q) in new[] { (p + 1) % columns > 0 ? p + 1 : count, p + columns }.Index().Where(next => next.Item < count))
            {
                differences.AddRange(
                    (groups.Count, at, (strength[p] + strength[q]) / 2),
                    (groups.Count, at + ((q - p) * channels), -(strength[p] + strength[q]) / 2));
                groups.Add(isotropic ? p : (2 * p) + side);
            }
        }

        var penalty = Penalty.FromMatrix(LinearOperator.Sparse(groups.Count, pixels.Length, differences), [.. groups]);
        double[] observed = [.. pixels.Select(y => double.IsNaN(y) ? 0 : y)];
        var design = LinearOperator.Sparse(pixels.Length, pixels.Length, blur);
        var regression = new Regression(design, observed, penalty) { Sparsity = sparsity };
        var options = new SolverOptions { Tolerance = 1e-7 };
        var restoration = new ImageRestoration(rows, columns, pixels, strength)
        {
            Isotropic = isotropic,
            Blur = reach > 0 ? Blur.Gaussian(deviation) : null,
            Sparsity = sparsity,
        };
        AssertSameOptimum(regression.Solve(0.1, options, null, Token).Solution, restoration.Solve(0.1, options, null, Token));
    }

    [Fact]
    public void PatchesAverageTheFitsOfTheirWindows()
    {
        // The windows (0, 1) and (1, 0) become (0.1, 0.9) and (0.9, 0.1), at a cost of 0.09 each.
        var solution = new ImageRestoration(1, 3, [0, 1, 0]).SolveInPatches(0.1, 1, 2, null, Token);
        Solving.AssertClose([0.1, 0.9, 0.1], solution.Values, 1e-9);
        Assert.Equal(0.18, solution.Objective, 1e-9);
        var whole = new ImageRestoration(4, 5, Numbers(40, 1), [.. Numbers(20, 2).Select(Math.Abs)]);
        AssertSameOptimum(whole.Solve(0.3, null, null, Token), whole.SolveInPatches(0.3, 4, 5, null, Token));
    }

    /// <summary>The fit is good long before a single round of repair could prove it.</summary>
    [Fact]
    public void AWideBlurIsProvenInAFewThousandIterations()
    {
        double[] sharp = [.. Enumerable.Range(0, 48 * 48).Select(at => double.Hypot((at / 48) - 20, (at % 48) - 25) < 12 ? 0.8 : 0.2)];
        double[] pixels = new double[sharp.Length];
        using var team = new Threading.Team(1);
        new Convolution(new Raster(48, 48, 1), Blur.Gaussian(2).Taps, sharp).Apply(sharp, pixels, team);
        Vectors.Add(pixels, 0.01, Numbers(pixels.Length, 1));
        var options = new SolverOptions { Tolerance = 1e-4, MaxIterations = 9000 };

        var solution = new ImageRestoration(48, 48, pixels) { Blur = Blur.Gaussian(2) }.Solve(0.001, options, null, Token);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
    }

    [Fact]
    public void AFlatImageIsItsOwnFit()
    {
        var solution = new ImageRestoration(5, 4, Vectors.Filled(20, 0.3)) { Blur = Blur.Box(3), Isotropic = true }
            .Solve(0.1, null, null, Token);
        Solving.AssertClose(Vectors.Filled(20, 0.3), solution.Values, 1e-12);
    }
}
