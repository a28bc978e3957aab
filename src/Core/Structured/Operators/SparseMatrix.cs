using System.Runtime.CompilerServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>Compressed rows, each in the order of its columns, with an index of the entries by column.</summary>
internal sealed class SparseMatrix : LinearOperator
{
    private const long MostProductTerms = 300_000_000;

    private readonly int[] _first, _columns, _firstOfColumn;
    private readonly (int Row, int Place)[] _byColumn;

    private SparseMatrix(int columnCount, int[] first, int[] columns, double[] values)
        : base(first.Length - 1, columnCount)
    {
        (_first, _columns, Values) = (first, columns, values);
        (_firstOfColumn, _byColumn) = (Starts(columns, columnCount), new (int, int)[columns.Length]);
        int[] next = [.. _firstOfColumn];
        for (int row = 0; row < RowCount; row++)
        {
            for (int place = first[row]; place < first[row + 1]; place++)
                _byColumn[next[columns[place]]++] = (row, place);
        }
    }

    private SparseMatrix(SparseMatrix pattern, double[] values)
        : base(pattern.RowCount, pattern.ColumnCount) =>
        (_first, _columns, _firstOfColumn, _byColumn, Values) =
            (pattern._first, pattern._columns, pattern._firstOfColumn, pattern._byColumn, values);

    public double[] Values { get; }

    internal override long Work => base.Work + Values.Length;

    /// <summary>Entries at one place add up. Zeros are kept as part of the pattern.</summary>
    public static SparseMatrix Of(int rowCount, int columnCount, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        var listed = entries.ToArray();
        int[] first = Starts(Array.ConvertAll(listed, entry => entry.Row), rowCount), next = [.. first], columns = new int[listed.Length];
        double[] values = new double[listed.Length];
        foreach (var (row, column, value) in listed)
            (columns[next[row]], values[next[row]++]) = (column, value);
        int kept = 0;
        for (int row = 0, begin = 0; row < rowCount; begin = next[row++], first[row] = kept)
        {
            Array.Sort(columns, values, begin, next[row] - begin);
            for (int place = begin; place < next[row]; place++)
            {
                if (kept > first[row] && columns[kept - 1] == columns[place])
                    values[kept - 1] += values[place];
                else
                    (columns[kept], values[kept++]) = (columns[place], values[place]);
            }
        }

        return new SparseMatrix(columnCount, first, columns[..kept], values[..kept]);
    }

    /// <summary>A row w (x_s - x_t) for each edge, with w = 1 unless it is weighted.</summary>
    public static SparseMatrix Differences(Graph graph, bool weighted) => Of(graph.EdgeCount, graph.VertexCount, graph.Edges.SelectMany(
        (edge, e) => new[] { (e, edge.Source, weighted ? edge.Weight : 1), (e, edge.Target, weighted ? -edge.Weight : -1) }));

    public ReadOnlySpan<int> ColumnsOf(int row) => _columns.AsSpan(_first[row].._first[row + 1]);

    public Span<double> ValuesOf(int row) => Values.AsSpan(_first[row].._first[row + 1]);

    /// <summary>The row of each entry of a column, and its place in <see cref="Values"/>.</summary>
    public ReadOnlySpan<(int Row, int Place)> EntriesOf(int column) => _byColumn.AsSpan(_firstOfColumn[column].._firstOfColumn[column + 1]);

    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        for (int row = 0; row < RowCount; row++)
        {
            for (int place = _first[row]; place < _first[row + 1]; place++)
                yield return (row, _columns[place], Values[place]);
        }
    }

    /// <summary>The diagonal, if it is all that the matrix has, and holds no zero.</summary>
    public double[]? FullDiagonal() =>
        RowCount == ColumnCount && Values.Length == RowCount && Entries().All(entry => entry.Row == entry.Column && entry.Value != 0)
            ? Values
            : null;

    public SparseMatrix Times(double factor) => new(this, Array.ConvertAll(Values, value => factor * value));

    /// <exception cref="ArgumentException">The product has too many terms.</exception>
    public SparseMatrix Times(SparseMatrix right)
    {
        if (_columns.Sum(k => (long)right.ColumnsOf(k).Length) > MostProductTerms)
            throw new ArgumentException(
                $"Differences of this order on this graph have more than {MostProductTerms} terms. Use a lower order.");
        return Of(RowCount, right.ColumnCount, Entries()
            .SelectMany(left => Enumerable.Range(right._first[left.Column], right.ColumnsOf(left.Column).Length)
            .Select(place => (left.Row, right._columns[place], left.Value * right.Values[place]))));
    }

    public SparseMatrix Transposed() =>
        new(RowCount, _firstOfColumn, [.. _byColumn.Select(entry => entry.Row)], [.. _byColumn.Select(entry => Values[entry.Place])]);

    internal override void Apply(double[] x, double[] result, Team team) =>
        team.Ranges(RowCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int row = begin; row < end; row++)
                result[row] = RowTimes(row, x);
        });

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RowTimes(int row, double[] x)
    {
        double sum = 0;
        for (int place = _first[row], end = _first[row + 1]; place < end; place++)
            sum += Values[place] * x[_columns[place]];
        return sum;
    }

    internal override void ApplyTransposed(double[] y, double[] result, Team team) =>
        team.Ranges(ColumnCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int j = begin; j < end; j++)
            {
                double sum = 0;
                foreach (var (row, place) in EntriesOf(j))
                    sum += Values[place] * y[row];
                result[j] = sum;
            }
        });

    internal override double[] ColumnSquares()
    {
        double[] squares = new double[ColumnCount];
        for (int place = 0; place < Values.Length; place++)
            squares[_columns[place]] += Values[place] * Values[place];
        return squares;
    }

    private static int[] Starts(int[] labels, int count)
    {
        int[] first = new int[count + 1];
        foreach (int label in labels)
            first[label + 1]++;
        for (int i = 0; i < count; i++)
            first[i + 1] += first[i];
        return first;
    }
}
