using System.Text;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;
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
        stream.PutArray([options.Trace ? 1 : 0, options.KeepDuals ? 1 : 0, settings.KeepsFlow ? 1 : 0]);
        stream.PutArray<byte>(Encoding.UTF8.GetBytes(settings.Model.Loss.Name));
        stream.Put(settings.Model.Loss.Parameter);
        stream.Put(settings.Model.Norm);
        stream.Put(settings.Model.Sparsity);
        stream.Put(settings.Holdout ?? default);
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
        };
        int[] switches = stream.TakeExactly<int>(3);
        options = options with { Trace = switches[0] != 0, KeepDuals = switches[1] != 0 };
        var model = new Model();
        Validate(() => model = new Model
        {
            Loss = Loss.Named(Encoding.UTF8.GetString(stream.TakeArray<byte>(512)), stream.Take<double>()),
            Norm = stream.Take<EdgeNorm>(),
            Sparsity = stream.Take<double>(),
        });
        var holdout = stream.Take<Holdout>();
        double lambda = stream.Take<double>();
        int[] sizes = stream.TakeExactly<int>(4);
        var settings = new SolveSettings(options, model, lambda, sizes[0], sizes[1], sizes[2], sizes[3])
        {
            Holdout = holdout.Folds > 0 ? holdout : null,
            KeepsFlow = switches[2] != 0 || options.KeepDuals,
        };
        Require(options.Method != SolveMethod.Matching || model is { Loss.IsQuadratic: true, Sparsity: 0 }, "the model takes no matching");
        Require(lambda is >= 0 and <= double.MaxValue, "lambda is negative or not finite");
        Require(options.Method == options.ChosenMethod, "the method takes no rho");
        Require(
            settings is { Width: > 0, VertexCount: > 0 and <= EdgeList.MostEdges, EdgeCount: >= 0 and <= EdgeList.MostEdges },
            "a size is out of range");
        Require((long)settings.Width * Math.Max(settings.VertexCount, settings.EdgeCount) <= Array.MaxLength, "there are too many values");
        Validate((options with { Partitions = settings.Blocks }).Validate);
        Validate(model.Validate);
        return settings;
    }
}
