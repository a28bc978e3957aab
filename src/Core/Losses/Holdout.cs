namespace DistributedGfl.Losses;

/// <summary>
/// One fold of a cross-validation. A row's fold is a hash of where it stands, so blocks and clients agree without a list.
/// </summary>
internal readonly record struct Holdout(int Seed, int Folds, int Fold)
{
    /// <summary>Whether this fold holds out a row, given its vertex in the problem and its place among that vertex's rows.</summary>
    public bool Holds(int vertex, int place)
    {
        // The rows of one vertex go round the folds. The mixing is that of SplitMix64.
        ulong z = (((ulong)(uint)Seed << 32) | (uint)vertex) + 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 1) + (ulong)place) % (ulong)Folds == (ulong)Fold;
    }

    /// <summary>The rows with a weight of zero on those that are held out.</summary>
    public Rows Apply(Rows rows, int[]? globalIds)
    {
        double[] weights = new double[rows.Count];
        for (int v = 0; v < rows.VertexCount; v++)
        {
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
                weights[row] = Holds(globalIds?[v] ?? v, row - rows.Start(v)) ? 0 : rows.Weight(row);
        }

        return rows with { Weights = weights };
    }
}
