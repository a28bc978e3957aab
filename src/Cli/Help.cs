using System.Text;

namespace DistributedGfl.Cli;

/// <summary>The text of --help: a line for each command, or a command's options by topic.</summary>
internal static class Help
{
    private const int Width = 110, Margin = 28;

    /// <summary>An option that is required, or is not listed here, belongs to the problem, which comes first.</summary>
    private static readonly (string Title, string Options)[] Topics =
    [
        ("Output", "out json exact-ids report plot fit fits region-table duals scores trace"),
        ("Model", "weight loss huber-delta exposure trials norm sparsity response features ridge order"),
        ("Choosing lambda", "steps regions criterion folds compare seed noise"),
        ("Solving", "tol max-iterations time-limit threads method rho matching partitions warm-start warm-duals"),
        ("Cluster", "cluster tls patience job"),
        ("Reading a graph", "duplicates edge-columns edge-weight contiguity map-id layer distance knn-weights graph-format graph-header"),
        ("Reading a table", "sheet header first-id decimal encoding"),
    ];

    public static string Of(Command command)
    {
        var text = new StringBuilder().Append(command.Description).Append("\n\n");
        if (command.Subcommands.Count > 0)
        {
            text.Append("Usage: gfl COMMAND [options]\n\n");
            foreach (var each in command.Subcommands)
                Entry(text, each.Name, FirstSentence(each.Description!), 12);
            return text.Append("\n'gfl COMMAND --help' lists a command's options, and 'gfl --version' gives the version.").ToString();
        }

        text.AppendJoin(' ', ["Usage: gfl", command.Name, .. command.Arguments.Select(argument => argument.Name), "[options]\n"]);
        foreach (var argument in command.Arguments)
            Entry(text, argument.Name, argument.Description!, Margin);

        // A short list needs no topics.
        bool few = command.Options.Count < 15;
        var topics = command.Options.Where(option => !option.Hidden).GroupBy(option => few || option.Required ? -1 : TopicOf(option));
        foreach (var topic in topics.OrderBy(topic => topic.Key))
        {
            text.Append('\n').Append(topic.Key >= 0 ? Topics[topic.Key].Title : few ? "Options" : "Problem").Append(":\n");
            foreach (var option in topic)
                Entry(text, $"{option.Name} {option.HelpName}", option.Description + (option.Required ? " [required]" : ""), Margin);
        }

        return text.ToString().TrimEnd();
    }

    private static int TopicOf(Option option) => Array.FindIndex(Topics, topic => topic.Options.Split(' ').Contains(option.Name[2..]));

    private static string FirstSentence(string text) => text.ReplaceLineEndings(" ").Split(". ")[0].TrimEnd('.');

    private static void Entry(StringBuilder text, string term, string meaning, int margin)
    {
        string line = "  " + term.TrimEnd();
        bool full = line.Length > margin - 2;

        // A remark in brackets at the end stays whole.
        string[] parts = meaning.Split(" [", 2);
        foreach (string word in parts[0].Split(' ').Concat(parts[1..].Select(remark => "[" + remark)))
        {
            if (full || line.Length + word.Length >= Width)
            {
                text.Append(line).Append('\n');
                (line, full) = ("", false);
            }

            line = $"{line.PadRight(margin - 1)} {word}";
        }

        text.Append(line).Append('\n');
    }
}
