using Microsoft.Extensions.Configuration;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;

namespace DistributedGfl.Silo;

/// <summary>Sends metrics to an OpenTelemetry collector, if the standard variables name one.</summary>
internal static class MetricsExport
{
    public static IHostBuilder ExportMetrics(this IHostBuilder builder, string instance)
    {
        var variables = new ConfigurationBuilder().AddEnvironmentVariables().Build();
        if (string.IsNullOrEmpty(variables["OTEL_EXPORTER_OTLP_ENDPOINT"]))
            return builder;

        // The exporter reads its variables from the host's configuration. Orleans would read its own there too, so it gets no others.
        var own = variables.AsEnumerable().Where(variable => variable.Key.StartsWith("OTEL_", StringComparison.Ordinal));
        return builder
            .ConfigureAppConfiguration(configuration => configuration.AddInMemoryCollection(own))
            .ConfigureServices(services => services.AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService("gfl", serviceInstanceId: instance).AddEnvironmentVariableDetector())
                .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name, "Microsoft.Orleans", "System.Runtime").AddOtlpExporter()));
    }
}
