using System.Text;

namespace DistributedGfl.Cli;

/// <summary>A command's surroundings. Results go to standard output, and all else to standard error.</summary>
/// <param name="output">Standard output.</param>
/// <param name="error">Standard error.</param>
/// <param name="isLive">Whether a person is watching standard error.</param>
/// <param name="interrupt">Set by Ctrl-C.</param>
internal sealed class Terminal(Stream output, TextWriter error, bool isLive, CancellationToken interrupt)
{
    private readonly List<string> _notes = [];

    public Stream Output => output;

    public TextWriter Error => error;

    public bool IsLive => isLive;

    public CancellationToken Interrupt => interrupt;

    /// <summary>The notes so far.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Writes a line to standard output.</summary>
    public void Print(string line)
    {
        output.Write(Encoding.UTF8.GetBytes(line + "\n"));
        output.Flush();
    }

    /// <summary>Says once what was merged, skipped or guessed.</summary>
    public void Note(string note)
    {
        lock (_notes)
        {
            if (_notes.Contains(note))
                return;
            _notes.Add(note);
            error.WriteLine("note: " + note);
        }
    }
}
