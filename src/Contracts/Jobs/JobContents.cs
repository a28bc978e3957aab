using System.Text.Json;
using System.Text.Json.Serialization;

namespace DistributedGfl.Contracts;

/// <summary>What a job that has ended holds.</summary>
/// <param name="Settings">The solve, in <c>SettingsFormat</c>.</param>
/// <param name="Attachment">The client's own bytes, if any.</param>
/// <param name="Result">The solution.</param>
[GenerateSerializer, Immutable, Alias("gfl.contents")]
internal sealed record JobContents(
    [property: Id(0)] byte[] Settings, [property: Id(1)] Blob? Attachment, [property: Id(2)] StoredResult Result);

/// <summary>The solution of a job.</summary>
/// <param name="Attempt">The attempt that stored it.</param>
/// <param name="Summary">Its <see cref="Outcome"/>, as JSON.</param>
/// <param name="Fits">Each block's share, in <c>FitFormat</c>.</param>
[GenerateSerializer, Immutable, Alias("gfl.result")]
internal sealed record StoredResult([property: Id(0)] int Attempt, [property: Id(1)] string Summary, [property: Id(2)] Blob[] Fits)
{
    public static StoredResult Of(int attempt, Outcome outcome, Blob[] fits) =>
        new(attempt, JsonSerializer.Serialize(outcome, OutcomeJson.Default.Outcome), fits);

    public Outcome ReadOutcome() => JsonSerializer.Deserialize(Summary, OutcomeJson.Default.Outcome)!;
}

[JsonSerializable(typeof(Outcome))]
[JsonSourceGenerationOptions(UseStringEnumConverter = true, NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
internal sealed partial class OutcomeJson : JsonSerializerContext;
