using System.Runtime.ExceptionServices;

namespace DistributedGfl.Formats;

/// <summary>Writes a fit as CSV: id, the fitted columns, region.</summary>
internal static class FitCsv
{
    private const int CellsPerBlock = 1 << 13;

    /// <summary>Returns how many cells were guarded against being run as formulas.</summary>
    public static int Write(Stream stream, FitLabels labels, Solution solution, bool exactIds, char separator = ',',
        int threads = 1)
    {
        int count = solution.Regions.Length, rowsPerBlock = Math.Max(1, CellsPerBlock / solution.Width), guarded = 0;
        int blocks = (count + rowsPerBlock - 1) / rowsPerBlock;
        var turns = new Turns(stream, blocks);
        turns.Run(Math.Clamp(blocks / 4, 1, threads), () =>
        {
            using var text = new MemoryStream();
            using var csv = new CsvWriter(text, exactIds, separator);
            while (turns.Take() is { } block)
            {
                text.SetLength(0);
                if (block == 0)
                    csv.Row(labels.Header());
                WriteRows(csv, labels.Ids, solution, block * rowsPerBlock, Math.Min(count, (block + 1) * rowsPerBlock));
                csv.Flush();
                turns.Put(block, text);
            }

            Interlocked.Add(ref guarded, csv.Guarded);
        });
        return guarded;
    }

    private static void WriteRows(CsvWriter csv, IdIndex ids, Solution solution, int first, int end)
    {
        var values = solution.Values.Span;
        var regions = solution.Regions.Span;
        for (int vertex = first, width = solution.Width; vertex < end; vertex++)
        {
            csv.Id(ids, vertex);
            foreach (double value in values.Slice(vertex * width, width))
                csv.Number(value);
            csv.Whole(regions[vertex]);
            csv.EndRow();
        }
    }

    /// <summary>Hands blocks to threads, and writes their text in order. The first fault stops all of them.</summary>
    private sealed class Turns(Stream stream, int blocks)
    {
        private readonly object _gate = new();
        private int _taken, _written;
        private ExceptionDispatchInfo? _fault;

        public int? Take() => Interlocked.Increment(ref _taken) - 1 is var block && block < blocks && _fault is null
            ? block
            : null;

        public void Put(int block, MemoryStream text)
        {
            lock (_gate)
            {
                while (_written != block && _fault is null)
                    Monitor.Wait(_gate);
                if (_fault is null)
                    text.WriteTo(stream);
                _written++;
                Monitor.PulseAll(_gate);
            }
        }

        public void Run(int threads, Action work)
        {
            Crew.Run(threads, () =>
            {
                try
                {
                    work();
                }
                catch (Exception e)
                {
                    lock (_gate)
                    {
                        _fault ??= ExceptionDispatchInfo.Capture(e);
                        Monitor.PulseAll(_gate);
                    }
                }
            });
            _fault?.Throw();
        }
    }
}
