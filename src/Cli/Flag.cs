using System.Text;

namespace DistributedGfl.Cli;

/// <summary>
/// Declares options and reads their values. All but switches are parsed as text, which gives every bad value the same kind
/// of message and compiles no generic code at start.
/// </summary>
internal static class Flag
{
    /// <summary>The rule for the strength of a penalty.</summary>
    public const string FromZero = "a number from 0 to 1e100";

    /// <summary>Adds an option that takes a value.</summary>
    public static Option<string> Text(this Command command, string name, string value, string description, bool required = false)
    {
        var option = new Option<string>(name) { HelpName = value, Description = description, Required = required };
        command.Options.Add(option);
        return option;
    }

    /// <summary>Adds an option that takes one of an enumeration's names, as <see cref="Spell"/> writes them.</summary>
    public static Option<string> Choice<T>(this Command command, string name, string description)
        where T : struct, Enum =>
            command.Text(name, string.Join('|', Array.ConvertAll(Enum.GetNames<T>(), Hyphenate)), description);

    /// <summary>Adds an option that takes no value.</summary>
    public static Option<bool> Switch(this Command command, string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return option;
    }

    /// <summary>A finite number for which <paramref name="holds"/>, or null if the option is absent.</summary>
    public static double? Number(this ParseResult parsed, Option<string> option, string rule, Predicate<double> holds) =>
        parsed.GetValue(option) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            && holds(value) ? value
        : throw Bad(option, text, rule);

    public static double? Strength(this ParseResult parsed, Option<string> option) =>
        parsed.Number(option, FromZero, value => value is >= 0 and <= DataLimits.Largest);

    public static int? Whole(this ParseResult parsed, Option<string> option, int least, int most = int.MaxValue) =>
        (int?)parsed.Number(option, $"a whole number from {least} to {most}", value =>
            double.IsInteger(value) && value >= least && value <= most);

    /// <summary>The place of the value among those that the option's help lists between bars, or null if it is absent.</summary>
    public static int? Place(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        string[] choices = option.HelpName!.Split('|');
        return Array.IndexOf(choices, text.ToLowerInvariant()) is >= 0 and var place
            ? place
            : throw Bad(option, text, $"one of {string.Join(", ", choices)}");
    }

    /// <summary>The value of an option that <see cref="Choice"/> added.</summary>
    public static T? Chosen<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.Place(option) is { } place ? Enum.GetValues<T>()[place] : null;

    /// <summary>Names between commas.</summary>
    public static string[] Names(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is not { } text ? []
        : text.Split(',', StringSplitOptions.TrimEntries) is var names && !names.Contains("")
            && names.Distinct().Count() == names.Length ? names
        : throw Bad(option, text, "names between commas, each once");

    /// <summary>NetworkLasso as network-lasso.</summary>
    public static string Spell(Enum value) => Hyphenate(value.ToString());

    public static InputException Bad(Option option, string text, string rule) =>
        new($"{option.Name} is {Phrase.Quote(text)}. It must be {rule}.");

    private static string Hyphenate(string name)
    {
        var text = new StringBuilder();
        foreach (char c in name)
            text.Append(char.IsUpper(c) && text.Length > 0 ? "-" : "").Append(char.ToLowerInvariant(c));
        return text.ToString();
    }
}
