using Microsoft.Extensions.Hosting;

namespace DistributedGfl.Contracts;

/// <summary>The lifetime of a host that its owner starts and stops. The default one would take over the program's Ctrl-C.</summary>
internal sealed class OwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
