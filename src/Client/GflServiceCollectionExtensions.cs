using DistributedGfl.Client;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Registers the client with dependency injection.</summary>
public static class GflServiceCollectionExtensions
{
    /// <summary>
    /// Adds one <see cref="GflClient"/> for the whole program. It does not disturb an Orleans client or silo of the program's
    /// own.
    /// </summary>
    /// <param name="services">The program's services.</param>
    /// <param name="configure">Sets the options, which can also be bound to configuration as any others.</param>
    public static IServiceCollection AddGflClient(this IServiceCollection services, Action<GflClientOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        services.AddOptions<GflClientOptions>().Configure(options => configure?.Invoke(options));
        services.TryAddSingleton(provider => new GflClient(provider.GetRequiredService<IOptions<GflClientOptions>>().Value));
        return services;
    }
}
