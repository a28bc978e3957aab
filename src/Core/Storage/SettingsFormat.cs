using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using static DistributedGfl.Storage.BinaryStreams;

namespace DistributedGfl.Storage;

/// <summary>The settings of a solve, as they are submitted and stored. Zero stands for an option that is not set.</summary>
internal static class SettingsFormat
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Name => "GFLS"u8;

    public static void Write(Stream stream, SolveSettings settings)
    {
        var options = settings.Options;
        stream.PutFormat(Name, Version);
        stream.Put(options.Method);
        stream.Put(options.Tolerance);
        stream.Put(options.MaxIterations ?? 0);
        stream.Put(options.TimeLimit?.Ticks ?? 0);
        stream.Put(options.Rho ?? 0);
        stream.Put(options.Trace ? 1 : 0);
        stream.Put(settings.Lambda);
        stream.PutArray([settings.Width, settings.VertexCount, settings.EdgeCount, settings.Blocks]);
    }

    /// <exception cref="InvalidDataException">The stream does not hold valid settings.</exception>
    public static SolveSettings Read(Stream stream)
    {
        stream.TakeFormat(Name, Version);
        var options = new SolverOptions
        {
            Method = stream.Take<SolveMethod>(),
            Tolerance = stream.Take<double>(),
            MaxIterations = stream.Take<int>() is not 0 and var iterations ? iterations : null,
            TimeLimit = stream.Take<long>() is not 0 and var ticks ? TimeSpan.FromTicks(ticks) : null,
            Rho = stream.Take<double>() is not 0 and var rho ? rho : null,
            Trace = stream.Take<int>() != 0,
        };
        double lambda = stream.Take<double>();
        int[] sizes = stream.TakeExactly<int>(4);
        var settings = new SolveSettings(options, lambda, sizes[0], sizes[1], sizes[2], sizes[3]);
        Require(lambda is >= 0 and <= double.MaxValue, "lambda is negative or not finite");
        Require(options.Method == options.ChosenMethod, "the method takes no rho");
        Require(settings is { Width: > 0, VertexCount: > 0 and <= EdgeList.MostEdges, EdgeCount: >= 0 and <= EdgeList.MostEdges }, "a size is out of range");
        Require((long)settings.Width * settings.VertexCount <= Array.MaxLength, "there are too many values");
        try
        {
            (options with { Partitions = settings.Blocks }).Validate();
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }

        return settings;
    }
}
