using Spectre.Console;

namespace DistributedGfl.Cli;

/// <summary>Keeps a solve's progress, and shows it live if a person is watching and the solve takes a while.</summary>
internal sealed class ProgressDisplay : IProgress<SolveProgress>, IDisposable
{
    private readonly List<SolveProgress> _history = [];
    private readonly ManualResetEventSlim _done = new();
    private readonly Thread? _painter;

    public ProgressDisplay(Terminal terminal)
    {
        if (!terminal.IsLive)
            return;
        _painter = new Thread(() =>
        {
            if (!_done.Wait(400))
                Paint(terminal.Error);
        })
        { IsBackground = true };
        _painter.Start();
    }

    /// <summary>Every report, in order. To be read once the solve has ended.</summary>
    public IReadOnlyList<SolveProgress> History => _history;

    public void Report(SolveProgress value)
    {
        lock (_history)
            _history.Add(value);
    }

    /// <summary>Takes the display off the screen.</summary>
    public void Dispose()
    {
        _done.Set();
        _painter?.Join();
        _done.Dispose();
    }

    private void Paint(TextWriter error)
    {
        var console =
            AnsiConsole.Create(new AnsiConsoleSettings
            {
                Out = new LiveOutput(error),
                Interactive = InteractionSupport.Yes,
                Ansi = OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("TERM") == "dumb"
                ? AnsiSupport.Detect
                : AnsiSupport.Yes,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            });
        if (!console.Profile.Capabilities.Ansi)
            return;
        console.Status().Start(Describe(), status =>
        {
            while (!_done.Wait(100))
                status.Status(Describe());
        });
    }

    private string Describe()
    {
        lock (_history)
        {
            return _history is [.., var last]
                ? $"iteration {last.Iteration:N0}   objective {last.Objective:G8}   gap {last.Gap:0.0e+0}   "
                    + $"{last.Elapsed.TotalSeconds:F1} s"
                : "solving";
        }
    }

    /// <summary>Spectre takes only the console's own writers for a terminal.</summary>
    private sealed class LiveOutput(TextWriter writer) : IAnsiConsoleOutput
    {
        public TextWriter Writer => writer;

        public bool IsTerminal => true;

        public int Width => 80;

        public int Height => 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
