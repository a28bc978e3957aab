using System.Runtime.InteropServices;

namespace DistributedGfl.Structured;

/// <summary>
/// Orders the columns of S so that the Cholesky factor of S'S is sparse. The graph is kept as cliques, at first the rows of S;
/// eliminating a column merges its cliques. Degrees are the upper bounds of Amestoy, Davis and Duff.
/// </summary>
internal sealed class MinimumDegree
{
    private readonly List<int[]?> _cliques = [];
    private readonly List<int>[] _cliquesAt;
    private readonly int[] _degree, _head, _next, _previous, _seenAt, _countedAt, _outside;
    private int _lowest;

    private MinimumDegree(SparseMatrix pattern)
    {
        int size = pattern.ColumnCount;
        (_degree, _head, _next, _previous, _seenAt) = (new int[size], new int[size], new int[size], new int[size], new int[size]);
        (_countedAt, _outside) = (new int[pattern.RowCount + size], new int[pattern.RowCount + size]);
        Array.Fill(_head, -1);
        _cliquesAt = Array.ConvertAll(_degree, _ => new List<int>());
        for (int row = 0; row < pattern.RowCount; row++)
            AddClique(pattern.ColumnsOf(row).ToArray());
        for (int j = size - 1; j >= 0; j--)
            Enqueue(j, _cliquesAt[j].Sum(clique => _cliques[clique]!.Length - 1L));
    }

    /// <summary>Each column in its turn with the later ones that it touches, or null if the factor exceeds either limit.</summary>
    public static (int Column, int[] Below)[]? Of(SparseMatrix pattern, double mostEntries, double mostWork, CancellationToken hurry)
    {
        var graph = new MinimumDegree(pattern);
        var steps = new (int Column, int[] Below)[pattern.ColumnCount];
        for (int step = 0; step < steps.Length; step++)
        {
            double count = (steps[step] = graph.Eliminate(step + 1)).Below.Length;

            // The clique that was just made must itself be factorised.
            if ((mostEntries -= count) < 0 || (mostWork -= count * count) < count * count * count / 4 || hurry.IsCancellationRequested)
                return null;
        }

        return steps;
    }

    private (int Column, int[] Below) Eliminate(int stamp)
    {
        while (_head[_lowest] < 0)
            _lowest++;
        int pivot = _head[_lowest];
        Dequeue(pivot);
        _seenAt[pivot] = stamp;
        List<int> below = [];
        foreach (int clique in _cliquesAt[pivot])
        {
            foreach (int j in _cliques[clique] ?? [])
            {
                if (_seenAt[j] != stamp)
                    below.Add(j);
                _seenAt[j] = stamp;
            }

            _cliques[clique] = null;
        }

        int[] members = [.. below];
        CountOutside(members, stamp);
        foreach (int j in members)
        {
            Dequeue(j);
            Enqueue(j, Math.Min(members.Length - 1 + Prune(_cliquesAt[j]), _degree.Length - stamp - 1));
        }

        AddClique(members);
        return (pivot, members);
    }

    /// <summary>For each clique that meets the new one, counts its members outside it.</summary>
    private void CountOutside(int[] members, int stamp)
    {
        foreach (int j in members)
        {
            foreach (int clique in CollectionsMarshal.AsSpan(_cliquesAt[j]))
            {
                _outside[clique] = _cliques[clique] is not { } live ? 0
                    : (_countedAt[clique] == stamp ? _outside[clique] : live.Length) - 1;
                _countedAt[clique] = stamp;
            }
        }
    }

    /// <summary>Drops the cliques that lie within the new one, and returns what the others add to a degree.</summary>
    private long Prune(List<int> cliques)
    {
        long outside = 0;
        int kept = 0;
        var all = CollectionsMarshal.AsSpan(cliques);
        foreach (int clique in all)
        {
            outside += _outside[clique];
            if (_outside[clique] > 0)
                all[kept++] = clique;
            else
                _cliques[clique] = null;
        }

        CollectionsMarshal.SetCount(cliques, kept);
        return outside;
    }

    private void AddClique(int[] members)
    {
        foreach (int j in members)
            _cliquesAt[j].Add(_cliques.Count);
        _cliques.Add(members);
    }

    private void Enqueue(int j, long bound)
    {
        int degree = _degree[j] = (int)Math.Min(bound, _degree.Length - 1);
        (_next[j], _previous[j]) = (_head[degree], -1);
        if (_head[degree] >= 0)
            _previous[_head[degree]] = j;
        (_head[degree], _lowest) = (j, Math.Min(_lowest, degree));
    }

    private void Dequeue(int j)
    {
        (_previous[j] < 0 ? ref _head[_degree[j]] : ref _next[_previous[j]]) = _next[j];
        if (_next[j] >= 0)
            _previous[_next[j]] = _previous[j];
    }
}
