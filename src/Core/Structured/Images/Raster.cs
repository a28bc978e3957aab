using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>The size of an image. The schemes keep a plane for each channel, row by row.</summary>
internal readonly record struct Raster(int Rows, int Columns, int Channels)
{
    public int Pixels => Rows * Columns;

    public int Length => Pixels * Channels;

    /// <summary>Turns a matrix stored row by row: pixels of channels into planes, or back.</summary>
    public static double[] Transpose(double[] values, int rows)
    {
        int columns = values.Length / rows;
        double[] result = new double[values.Length];
        for (int at = 0; at < values.Length; at++)
            result[(at % columns * rows) + (at / columns)] = values[at];
        return result;
    }

    /// <summary>Calls body(row, scratch) for each row, with room for two rows.</summary>
    public void EachRow(Team team, Action<int, Span<double>> body)
    {
        int rows = Rows, columns = Columns, band = Math.Max(1, 4 * Team.Grain / columns);
        team.Each((rows + band - 1) / band, (unit, _) =>
        {
            double[] scratch = System.Buffers.ArrayPool<double>.Shared.Rent(2 * columns);
            for (int row = unit * band; row < Math.Min(rows, (unit + 1) * band); row++)
                body(row, scratch.AsSpan(0, 2 * columns));
            System.Buffers.ArrayPool<double>.Shared.Return(scratch);
        });
    }

    /// <summary>A row of a plane.</summary>
    public Span<double> Row(double[] planes, int plane, int row) => planes.AsSpan((plane * Pixels) + (row * Columns), Columns);
}
