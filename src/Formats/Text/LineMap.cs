namespace DistributedGfl.Formats;

/// <summary>The line of each row or edge, kept as runs, so that a regular file of any length costs a few bytes.</summary>
internal sealed class LineMap
{
    private readonly List<Run> _runs = [];
    private Run? _last;
    private int _count;

    /// <summary>The line of an item, or 0 in a format that has no lines.</summary>
    public long this[int item] => _runs.FindLast(run => run.First <= item)?.LineOf(item) ?? 0;

    /// <summary>For items that stand one to a line.</summary>
    public static LineMap From(long firstLine)
    {
        var lines = new LineMap();
        lines.Add(firstLine);
        return lines;
    }

    public void Add(long line)
    {
        int item = _count++;
        if (_last is not null && item == _last.First + 1)
            _last.Step = line - _last.Line;
        else if (_last is null || _last.LineOf(item) != line)
            _runs.Add(_last = new Run(item, line));
    }

    private sealed record Run(int First, long Line)
    {
        public long Step { get; set; } = 1;

        public long LineOf(int item) => Line + (Step * (item - First));
    }
}
