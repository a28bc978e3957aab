using System.Globalization;

namespace DistributedGfl.Grains;

/// <summary>
/// The names in a job's folder. What an attempt writes carries its number, so one that was given up for dead cannot overwrite the
/// work of a later one.
/// </summary>
internal static class Shelves
{
    public const string Problem = "problem", Attachment = "attachment", Progress = "progress";

    public static string Checkpoint(int attempt, int number) => $"checkpoint-{attempt}-{number}";

    public static string Result(int attempt) => $"result-{attempt}";

    public static string Block(int index) => $"block-{index}";

    /// <summary>Whether the shelf is that of the given checkpoint or of one that was begun before it.</summary>
    public static bool IsCheckpointUpTo(string shelf, int attempt, int number) =>
        shelf.Split('-') is ["checkpoint", var first, var second]
        && int.TryParse(first, CultureInfo.InvariantCulture, out int itsAttempt)
        && int.TryParse(second, CultureInfo.InvariantCulture, out int itsNumber)
        && (itsAttempt, itsNumber).CompareTo((attempt, number)) <= 0;
}
