using System.Reflection;
using DistributedGfl.Silo;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace DistributedGfl.Cli;

/// <summary>A silo's settings from a file and from the environment, which wins, and its log.</summary>
internal static class SiloSettings
{
    private const string Section = "Gfl", Prefix = "GFL_";

    /// <summary>
    /// Leaves out what would mislead at start: Orleans's notes on the garbage collector, its watchdog's first reading, and a
    /// failure told twice.
    /// </summary>
    private static readonly Dictionary<string, string?> Levels = new()
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:DistributedGfl"] = "Information",
        ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",
        ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
    };

    public static IConfiguration Load(string? file)
    {
        string path = Path.GetFullPath(file ?? "appsettings.json");
        var builder = new ConfigurationBuilder().AddInMemoryCollection(Levels);
        try
        {
            if (file is not null || File.Exists(path))
                builder.AddJsonStream(new MemoryStream(File.ReadAllBytes(path)));
            return builder.AddEnvironmentVariables().AddInMemoryCollection(Variables()).Build();
        }
        catch (Exception error) when (error is System.Text.Json.JsonException or FormatException)
        {
            string line = error is System.Text.Json.JsonException { LineNumber: { } number } ? $" at line {number + 1}" : "";
            throw InputException.In(path, $"this is not a JSON object of settings{line}.");
        }
    }

    public static GflSiloOptions Bind(IConfiguration configuration)
    {
        var section = configuration.GetSection(Section);
        var options = new GflSiloOptions();
        foreach (var setting in section.GetChildren())
        {
            var property = Settings().FirstOrDefault(each => each.Name.Equals(setting.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"The setting {setting.Path} is not known. The settings are {string.Join(", ", Names())}.");
            bool isTime = property.PropertyType == typeof(TimeSpan);
            try
            {
                // .NET would read a bare number as days.
                if (isTime && double.TryParse(setting.Value, CultureInfo.InvariantCulture, out double seconds))
                    property.SetValue(options, TimeSpan.FromSeconds(seconds));
                else if (!string.IsNullOrEmpty(setting.Value))
                    property.SetValue(options, section.GetValue(property.PropertyType, setting.Key));
            }
            catch (Exception error) when (error is InvalidOperationException or OverflowException or ArgumentException)
            {
                string rule = isTime
                    ? "seconds, or [DAYS.]HH:MM:SS"
                    : property.PropertyType == typeof(bool) ? "true or false" : "a whole number";
                throw new InputException($"The setting {property.Name} is {Phrase.Quote(setting.Value)}. It must be {rule}.");
            }
        }

        return options;
    }

    /// <summary>Logs to standard error: lines for a person, and otherwise a JSON object a line.</summary>
    public static void AddLogging(IServiceCollection services, IConfiguration configuration, bool live) => services.AddLogging(logging =>
    {
        const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss.fff'Z'";
        logging.AddSimpleConsole(lines => (lines.SingleLine, lines.UseUtcTimestamp, lines.TimestampFormat) = (true, true, Timestamp + " "));
        logging.AddJsonConsole(json => (json.UseUtcTimestamp, json.TimestampFormat) = (true, Timestamp));
        logging.AddConfiguration(configuration.GetSection("Logging")).AddConsole(console =>
        {
            console.FormatterName = configuration["Logging:Console:FormatterName"] ?? (live ? "simple" : "json");
            console.LogToStandardErrorThreshold = LogLevel.Trace;
            console.QueueFullMode = Microsoft.Extensions.Logging.Console.ConsoleLoggerQueueFullMode.DropWrite;
        });
    });

    private static IEnumerable<PropertyInfo> Settings() => typeof(GflSiloOptions).GetProperties().Where(property => property.CanWrite);

    private static IEnumerable<string> Names() => Settings().Select(property => property.Name);

    /// <summary>GFL_REDIS_PASSWORD as Gfl:RedisPassword, and so on.</summary>
    private static IEnumerable<KeyValuePair<string, string?>> Variables() =>
        from name in Names()
        let value = Environment.GetEnvironmentVariable(Prefix + System.Text.Json.JsonNamingPolicy.SnakeCaseUpper.ConvertName(name))
        where !string.IsNullOrEmpty(value)
        select KeyValuePair.Create($"{Section}:{name}", (string?)value);
}
