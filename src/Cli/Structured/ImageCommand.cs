using DistributedGfl.Structured;

namespace DistributedGfl.Cli;

/// <summary>gfl image: denoises, deblurs and fills in an image by total variation.</summary>
internal sealed class ImageCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Denoises, deblurs or fills in an image, with its pixels y scaled to 0..1.

          minimise  1/2 ||y - blur(x)||^2  +  lambda * sum_(s,t) w_st ||x_s - x_t||

        Example:
          gfl image --in noisy.png --lambda 0.08 --out clean.png
        """;

    private readonly Option<string> _in = command.Text("--in", "FILE", "A PNG, JPEG, PGM or PPM image, or a .csv matrix", required: true);
    private readonly Option<string> _tv = command.Text(
        "--tv", "anisotropic|isotropic", "Whether a pixel's right and down differences share one norm [default: anisotropic]");
    private readonly Option<string> _blur = command.Text(
        "--blur", "box:N|gaussian:S", "The blur to undo: the mean of N by N pixels, or a standard deviation of S pixels");
    private readonly Option<string> _strength =
        command.Text("--strength", "MAP", "An image whose mean at the ends of an edge is its weight: white smooths most");
    private readonly Option<string> _mask = command.Text("--mask", "MAP", "An image that is white where pixels are to be filled in");
    private readonly Option<string> _patch =
        command.Text("--patch", "RxC", "Solves every window of R rows and C columns on its own, and averages them");
    private readonly StructuredFlags _common = new(command,
        "The strength of the penalty: about the noise's standard deviation, and far less with --blur",
        "The image, as .png, .jpg, .pgm, .ppm or .csv [default: CSV on standard output]");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("image", Description);
        return command.Does(new ImageCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        var run = _common.Begin(parsed, terminal, parsed.GetValue(_in), parsed.GetValue(_strength), parsed.GetValue(_mask));
        var (lambda, isotropic, blur, patch) = (_common.Lambda(parsed), parsed.Place(_tv) == 1, ReadBlur(parsed), ReadPatch(parsed));
        if (patch is not null && (isotropic || blur is not null || parsed.GetValue(_mask) is not null))
            throw new InputException(
                "--patch takes neither --blur, nor --tv isotropic, nor --mask. Solve the whole image, or leave them out.");
        var reading = run.Limit(new ReadOptions { Note = terminal.Note, Cancellation = terminal.Interrupt });
        var image = ImageFile.Read(parsed.GetRequiredValue(_in), reading);
        var write = ImageFile.WriterFor(run.Outputs.Fit, image, terminal.Note);
        if (ReadMap(parsed, _mask, image, reading) is { } mask)
            Hide(image, mask);
        var restoration = new ImageRestoration(image.Rows, image.Columns, image.Samples, ReadMap(parsed, _strength, image, reading))
        {
            Isotropic = isotropic,
            Blur = blur,
            Sparsity = _common.Sparsity(parsed),
        };
        var solution = run.Solve(progress => patch is var (rows, columns)
            ? restoration.SolveInPatches(lambda, rows, columns, run.Options, terminal.Interrupt)
            : restoration.Solve(lambda, run.Options, progress, terminal.Interrupt));
        var fit = image with { Samples = solution.Values.ToArray() };
        if (fit.Samples.Count(double.IsNaN) is > 0 and var lost)
            terminal.Note($"{Phrase.Count(lost / fit.Channels, "masked pixel")} could not be filled in, "
                + "since no edge with a weight joins them to the rest.");
        run.Outputs.WriteMain(stream => write(stream, fit));
        return run.Conclude(solution, (2L * image.Rows * image.Columns) - image.Rows - image.Columns);
    }

    private static double[]? ReadMap(ParseResult parsed, Option<string> option, PixelImage image, ReadOptions reading)
    {
        if (parsed.GetValue(option) is not { } path)
            return null;
        var map = ImageFile.Read(path, reading);
        if ((map.Rows, map.Columns) != (image.Rows, image.Columns))
            throw InputException.In(path, $"{option.Name} has {map.Columns} by {map.Rows} pixels, "
                + $"but the image has {image.Columns} by {image.Rows}. Make the two agree.");
        double[] grey = map.Grey();
        return Array.FindIndex(grey, value => !(value >= 0)) is >= 0 and var at
            ? throw InputException.In(path, $"the value in row {(at / map.Columns) + 1}, "
                + $"column {(at % map.Columns) + 1} is negative or missing. Give a number that is 0 or more.")
            : grey;
    }

    /// <summary>
    /// White is whatever is above half the mask's largest value, which suits labels of 0 and 1 and the ripples of a JPEG.
    /// </summary>
    private void Hide(PixelImage image, double[] mask)
    {
        double half = mask.Max() / 2;
        int[] hidden = [.. Enumerable.Range(0, mask.Length).Where(at => mask[at] > half)];
        if (hidden.Length == mask.Length)
            throw new InputException(
                "--mask is white everywhere, which leaves no pixel to fill the others in from. Make the known pixels black.");
        foreach (int at in hidden)
            image.Samples.AsSpan(at * image.Channels, image.Channels).Fill(double.NaN);
        terminal.Note($"the mask hides {hidden.Length:N0} of {Phrase.Count(mask.Length, "pixel")}.");
    }

    private Blur? ReadBlur(ParseResult parsed) => parsed.GetValue(_blur)?.Split(':') switch
    {
        null => null,
        ["box", var text] when int.TryParse(text, out int size) && size is > 0 and <= 255 && size % 2 == 1 => Blur.Box(size),
        ["gaussian", var text] when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double size)
            && size is > 0 and <= 40 => Blur.Gaussian(size),
        _ => throw Flag.Bad(
            _blur, parsed.GetRequiredValue(_blur), "box:N with an odd N up to 255, or gaussian:S with S above 0 and up to 40"),
    };

    private (int Rows, int Columns)? ReadPatch(ParseResult parsed) => parsed.GetValue(_patch)?.Split('x', 'X') switch
    {
        null => null,
        [var high, var wide] when int.TryParse(high, out int rows) && int.TryParse(wide, out int columns)
            && rows > 0 && columns > 0 => (rows, columns),
        _ => throw Flag.Bad(_patch, parsed.GetRequiredValue(_patch), "rows and columns, as in 5x4"),
    };
}
