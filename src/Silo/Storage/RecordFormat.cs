using System.Text.Json;
using System.Text.Json.Serialization;
using Orleans.Storage;

namespace DistributedGfl.Silo;

/// <summary>A job's record or the catalogue as it is stored: JSON, with a version, and with no name of a .NET type.</summary>
internal sealed class RecordFormat : IGrainStorageSerializer
{
    private const int Version = 1;

    public BinaryData Serialize<T>(T? input)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteNumber("Version", Version);
            json.WritePropertyName("Record");
            JsonSerializer.Serialize(json, input, typeof(T), RecordJson.Default);
            json.WriteEndObject();
        }

        return new BinaryData(stream.ToArray());
    }

    public T Deserialize<T>(BinaryData input)
    {
        using var json = JsonDocument.Parse(input.ToMemory());
        int version = json.RootElement.GetProperty("Version").GetInt32();
        return version is >= 1 and <= Version
            ? (T)json.RootElement.GetProperty("Record").Deserialize(typeof(T), RecordJson.Default)!
            : throw new InvalidDataException($"A stored record has format version {version}, and this release reads up to {Version}.");
    }
}

[JsonSerializable(typeof(Stored<JobRecord>), TypeInfoPropertyName = "Job")]
[JsonSerializable(typeof(Stored<Catalogue>), TypeInfoPropertyName = "Jobs")]
[JsonSourceGenerationOptions(UseStringEnumConverter = true)]
internal sealed partial class RecordJson : JsonSerializerContext;
