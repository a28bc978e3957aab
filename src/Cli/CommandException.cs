namespace DistributedGfl.Cli;

/// <summary>Ends a command with a message and an exit code. Bad input has <see cref="InputException"/>.</summary>
internal sealed class CommandException(ExitCode code, string message, Exception? cause = null) : Exception(message, cause)
{
    public ExitCode Code => code;
}
