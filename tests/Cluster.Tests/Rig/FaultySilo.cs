using System.Diagnostics;
using System.Runtime.InteropServices;
using DistributedGfl.Cli;
using DistributedGfl.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace DistributedGfl.Tests;

/// <summary>
/// The product's silo in a process of its own, set by the same variables as gfl silo, with faults added from outside it. A test
/// switches each on by making a file of its name in a folder.
/// </summary>
internal sealed class FaultySilo(string switches) : IOutgoingGrainCallFilter, IIncomingGrainCallFilter
{
    public const string Command = "faulty-silo";

    /// <summary>Slows messages more and more, so that a job lasts until its test has struck, on a machine of any speed.</summary>
    public const string Brake = "brake";

    /// <summary>Holds up every message, so that no job ends.</summary>
    public const string HoldParcels = "hold-parcels";

    /// <summary>Holds up the upload of every block but the first.</summary>
    public const string HoldUploads = "hold-uploads";

    /// <summary>The next silo to store a share of a checkpoint stores half of it, and kills itself.</summary>
    public const string DieInCheckpoint = "die-in-checkpoint";

    /// <summary>
    /// Drops, repeats, delays and so reorders parcels. Each kind of fault leaves a file of its name once it has happened.
    /// </summary>
    public const string Chaos = "chaos";

    private const int Seed = 20_240_229;

    private readonly HashSet<(GrainId To, int From, long Sequence)> _struck = [];

    public static async Task<int> Run(string switches)
    {
        var stop = new TaskCompletionSource();
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal => signal.Cancel = stop.TrySetResult());

        // It must not outlive a test run that is itself killed, which closes its input.
        _ = DedicatedThread.Run(() => Environment.Exit(Console.In.Read()));
        var (faults, settings) = (new FaultySilo(switches), SiloSettings.Load(null));
        await using var silo = await GflSilo.StartAsync(SiloSettings.Bind(settings), builder =>
        {
            SiloSettings.AddLogging(builder.Services, settings, live: true);
            var store = (IChunkStore)builder.Services.Single(service => service.ServiceType == typeof(IChunkStore)).ImplementationInstance!;
            builder.Services.AddSingleton<IChunkStore>(new DyingStore(store, faults));

            // A disk that stalls must not put the next checkpoint off for longer than a test waits.
            var policy = (JobPolicy)builder.Services.Single(service => service.ServiceType == typeof(JobPolicy)).ImplementationInstance!;
            builder.Services.AddSingleton(policy with { WorkPerCheckpoint = 3 });
            builder.AddOutgoingGrainCallFilter(faults).AddIncomingGrainCallFilter(faults);
        });
        Console.WriteLine("ready");
        await stop.Task;
        return 0;
    }

    public async Task Invoke(IIncomingGrainCallContext context)
    {
        while (context.MethodName == nameof(IJobGrain.Upload) && context.Request.GetArgument(0) is > 0 && IsOn(HoldUploads))
        {
            Mark("upload-held");
            await Task.Delay(50);
        }

        await context.Invoke();
    }

    public async Task Invoke(IOutgoingGrainCallContext context)
    {
        if (context.MethodName == nameof(IPeer.Deliver) && context.Request.GetArgument(0) is Parcel parcel)
        {
            while (IsOn(HoldParcels))
                await Task.Delay(50);
            if (IsOn(Brake))
                await Task.Delay((int)Math.Min(100, 1 + (parcel.Sequence / 30)));
            if (IsOn(Chaos) && FirstTime(context.TargetId, parcel))
                await Strike(context, parcel);
        }

        await context.Invoke();
    }

    private bool IsOn(string name) => File.Exists(Path.Combine(switches, name));

    private void Mark(string name) =>
        File.Open(Path.Combine(switches, name), FileMode.OpenOrCreate, FileAccess.Write, FileShare.ReadWrite).Dispose();

    private bool TakeSwitch(string name)
    {
        try
        {
            if (!IsOn(name))
                return false;
            File.Open(Path.Combine(switches, name + "-taken"), FileMode.CreateNew).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private bool FirstTime(GrainId to, Parcel parcel)
    {
        lock (_struck)
            return _struck.Add((to, parcel.From, parcel.Sequence));
    }

    /// <summary>A parcel's fate depends on the seed, its sender and its number alone.</summary>
    private async Task Strike(IOutgoingGrainCallContext context, Parcel parcel)
    {
        var fate = new Random(Seed + (1000 * (int)parcel.Sequence) + parcel.From);
        var peer = ((IAddressable)context.Grain).AsReference<IPeer>();
        switch (fate.Next(20))
        {
            case 0:
                Mark("dropped");
                throw new TimeoutException("The parcel was dropped.");
            case 1:
                Mark("unacknowledged");
                await context.Invoke();
                throw new TimeoutException("The acknowledgement was dropped.");
            case 2 or 3:
                Mark("repeated");
                _ = Task.Delay(fate.Next(50)).ContinueWith(_ => peer.Deliver(parcel), TaskScheduler.Default);
                break;
            case 4 or 5 or 6:
                Mark(parcel.Rest > 0 ? "overtaken" : "delayed");
                await Task.Delay(fate.Next(1, 15));
                break;
        }
    }

    private sealed class DyingStore(IChunkStore store, FaultySilo faults) : IChunkStore
    {
        public async Task Put(Guid folder, string shelf, string name, ReadOnlyMemory<byte> bytes)
        {
            bool dies = shelf.StartsWith("checkpoint", StringComparison.Ordinal) && faults.TakeSwitch(DieInCheckpoint);
            await store.Put(folder, shelf, name, dies ? bytes[..(bytes.Length / 2)] : bytes);
            if (dies)
                Process.GetCurrentProcess().Kill();
        }

        public Task<byte[]?> Get(Guid folder, string shelf, string name) => store.Get(folder, shelf, name);

        public Task Remove(Guid folder, string shelf, string name) => store.Remove(folder, shelf, name);

        public Task Clear(Guid folder, Predicate<string> chosen) => store.Clear(folder, chosen);
    }
}
