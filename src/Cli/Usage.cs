using System.CommandLine.Parsing;

namespace DistributedGfl.Cli;

/// <summary>Says what is wrong with a command line, and what was probably meant.</summary>
internal static class Usage
{
    /// <summary>The first fault, or null if there is none.</summary>
    public static string? Fault(ParseResult parsed)
    {
        // The parser takes any word for a value, so "--out --json" would write a file called --json.
        var tokens = parsed.Tokens;
        for (int at = 1; at < tokens.Count; at++)
        {
            if (tokens[at - 1].Type == TokenType.Option && tokens[at] is { Type: TokenType.Argument, Value: ['-', '-', ..] } next
                && Names(parsed).Contains(next.Value))
            {
                return $"{tokens[at - 1].Value} needs a value, but {next.Value} follows it.{SeeHelp(parsed)}";
            }
        }

        return parsed.Errors.Count == 0 ? null
            : (parsed.UnmatchedTokens is [var word, ..] ? Unknown(parsed, word) : parsed.Errors[0].Message) + SeeHelp(parsed);
    }

    private static string SeeHelp(ParseResult parsed) =>
        parsed.CommandResult.Command is RootCommand ? " See 'gfl --help'." : $" See 'gfl {parsed.CommandResult.Command.Name} --help'.";

    private static IEnumerable<string> Names(ParseResult parsed) => parsed.CommandResult.Command is RootCommand root
        ? root.Subcommands.Select(command => command.Name)
        : parsed.CommandResult.Command.Options.Where(option => !option.Hidden).Select(option => option.Name);

    private static string Unknown(ParseResult parsed, string word)
    {
        var command = parsed.CommandResult.Command;
        if (command is RootCommand && word is ['-', ..])
            return $"{Phrase.Quote(word)} needs a command before it, such as solve.";
        if (command is not RootCommand && word is not ['-', _, ..])
            return $"{Phrase.Quote(word)} follows no option. Name its option, and put quotes around a value with spaces.";
        string name = word.Split('=')[0], bare = name.TrimStart('-').ToLowerInvariant();
        if (command.Name == "submit" && bare is "out" or "trace" or "exact-ids")
            return $"gfl submit writes nothing but the job's id. Give {name} to gfl result.";
        string nearest = Names(parsed).MinBy(Cost)!;
        return $"{Phrase.Quote(name)} is not {(command is RootCommand ? "a command" : $"an option of gfl {command.Name}")}."
            + (Cost(nearest) <= Math.Min(2, (bare.Length + 1) / 3) ? $" Did you mean {nearest}?" : "");

        // A name that is cut short or drawn out counts as one slip.
        int Cost(string known)
        {
            string full = known.TrimStart('-');
            int shared = full.AsSpan().CommonPrefixLength(bare), edits = Edits(bare, full);
            return shared > 2 && shared == Math.Min(bare.Length, full.Length) ? Math.Min(1, edits) : edits;
        }
    }

    /// <summary>The Levenshtein distance.</summary>
    private static int Edits(string one, string other)
    {
        int[] row = [.. Enumerable.Range(0, other.Length + 1)];
        foreach (char letter in one)
        {
            int diagonal = row[0]++;
            for (int j = 1; j < row.Length; j++)
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + (letter == other[j - 1] ? 0 : 1), 1 + Math.Min(row[j], row[j - 1])));
        }

        return row[^1];
    }
}
