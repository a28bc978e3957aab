namespace DistributedGfl.Formats;

/// <summary>A fault in a file or an option. The message is complete: the place, the text at fault and the remedy.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static InputException At(string file, long line, string fault) => new($"{file}, line {line}: {fault}");

    public static InputException In(string file, string fault, Exception? cause = null) => new($"{file}: {fault}", cause);
}
