using System.Runtime.CompilerServices;

namespace DistributedGfl.Structured;

/// <summary>
/// For each group, the points s = (t, R x) and z = (1, -u) inside the cone {(a, b): a >= ||b||}, and the scaling of Nesterov and
/// Todd between them: W z = W^-1 s, with W^2 = eta^2 (2 w w' - J).
/// </summary>
internal sealed class Cones
{
    private readonly RowGroups _groups;
    private readonly Threading.Team _team;
    private readonly double[] _t, _s, _eta, _w0, _w, _aim0, _aim, _dt, _ds, _du;

    /// <summary>Starts from the given R x and zero duals, with the given slack in each cone.</summary>
    public Cones(RowGroups groups, Threading.Team team, double[] differences, double slack)
    {
        (_groups, _team, _s) = (groups, team, differences);
        int count = _groups.Count, rows = differences.Length;
        _t = [.. Enumerable.Range(0, count).Select(g => _groups.Length(differences, g) + slack)];
        (_eta, _w0, _aim0, _dt) = (new double[count], new double[count], new double[count], new double[count]);
        (Duals, _w, _aim, _ds, _du) = (new double[rows], new double[rows], new double[rows], new double[rows], new double[rows]);
    }

    public double[] Duals { get; }

    /// <summary>The sum of the lengths of R x, as the steps have made it. That is free of the rounding of x.</summary>
    public double Penalty() => Sum(g => _groups.Length(_s, g));

    /// <summary>Finds the scaling, and aims at a gap of zero. Returns false if rounding has taken a point out of its cone.</summary>
    public bool Scale() => double.IsFinite(Sum([MethodImpl(MethodImplOptions.AggressiveOptimization)] (g) =>
    {
        Span<double> s = Of(_s, g), u = Of(Duals, g);
        double sizeS = Math.Sqrt(Determinant(_t[g], s)), sizeZ = Math.Sqrt(Determinant(1, u));
        double twice = Math.Sqrt(2 * (1 + ((_t[g] - Dot(s, u)) / (sizeS * sizeZ))));
        (_eta[g], _w0[g], _aim0[g]) = (Math.Sqrt(sizeS / sizeZ), ((_t[g] / sizeS) + (1 / sizeZ)) / twice, -_t[g]);
        for (int k = 0, row = _groups.Start(g); k < s.Length; k++, row++)
            (_w[row], _aim[row]) = (((s[k] / sizeS) + (u[k] / sizeZ)) / twice, -s[k]);
        return _w0[g];
    }));

    /// <summary>Multiplies by M = (I + 2 w1 w1')^-1 / eta^2, by which a change in R x changes the duals.</summary>
    public void Weigh(double[] rows) => Sum([MethodImpl(MethodImplOptions.AggressiveOptimization)] (g) =>
    {
        Span<double> v = Of(rows, g), w = Of(_w, g);
        double factor = 1 / (_eta[g] * _eta[g]), stiffness = 1 + (2 * Dot(w, w)), along = 2 * Dot(w, v) / stiffness;
        for (int k = 0; k < v.Length; k++)
            v[k] = factor * (v.Length == 1 ? v[k] / stiffness : v[k] - (along * w[k]));
        return 0;
    });

    /// <summary>The w1 and the eta of a group's M.</summary>
    public ReadOnlySpan<double> Scaling(int group, out double eta)
    {
        eta = _eta[group];
        return Of(_w, group);
    }

    /// <summary>result = M^(1/2) R. A large group leaves out its term of rank one, which conjugate gradients make up for.</summary>
    public void WeighRows(SparseMatrix matrix, SparseMatrix result) => Sum([MethodImpl(MethodImplOptions.AggressiveOptimization)] (g) =>
    {
        var w = Of(_w, g);
        int first = _groups.Start(g);
        double square = Dot(w, w), root = 1 / Math.Sqrt(1 + (2 * square));
        for (int i = 0; i < w.Length; i++)
        {
            var row = result.ValuesOf(first + i);
            Vectors.Combine(row, (w.Length == 1 ? root : 1) / _eta[g], matrix.ValuesOf(first + i), 0, matrix.ValuesOf(first + i));
            for (int k = 0; k < w.Length && w.Length is > 1 and <= PenaltyRows.LargestMixed && square > 0; k++)
                Vectors.Add(row, (root - 1) * w[i] * w[k] / (square * _eta[g]), matrix.ValuesOf(first + k));
        }

        return 0;
    });

    /// <summary>The duals after a full step towards the aim, if R x did not change.</summary>
    public void AimDuals(double[] duals)
    {
        _aim.CopyTo(duals, 0);
        Weigh(duals);
        _team.Combine(duals, 1, Duals, -1, duals);
    }

    /// <summary>Takes the direction in which R x changes by <paramref name="change"/>, and returns how far the cones let it go.</summary>
    public double Direct(double[] change, double[] duals)
    {
        change.CopyTo(_ds, 0);
        _team.Combine(_du, 1, duals, -1, Duals);
        return _team.Map(_groups.Count, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            double reach = double.PositiveInfinity;
            for (int g = begin; g < end; g++)
            {
                // The duals' change would give this too, but with its rounding magnified by w0^2.
                var w = Of(_w, g);
                _dt[g] = _aim0[g] + (2 * _w0[g] * (Dot(w, Of(_ds, g)) - Dot(w, Of(_aim, g))) / (1 + (2 * Dot(w, w))));
                reach = Math.Min(reach, Math.Min(Reach(_t[g], Of(_s, g), _dt[g], Of(_ds, g)), Reach(1, Of(Duals, g), 0, Of(_du, g))));
            }

            return reach;
        }).Aggregate(Math.Min);
    }

    /// <summary>The sum of s'z after a step in the present direction.</summary>
    public double Gap(double step) => Sum([MethodImpl(MethodImplOptions.AggressiveOptimization)] (g) =>
    {
        double gap = _t[g] + (step * _dt[g]);
        for (int row = _groups.Start(g), end = row + _groups.Size(g); row < end; row++)
            gap -= (_s[row] + (step * _ds[row])) * (Duals[row] + (step * _du[row]));
        return gap;
    });

    /// <summary>Mehrotra's corrector: aims at -s + mu z^-1 - W (l \ (W^-1 ds o W dz)), with l = W z and o the Jordan product.</summary>
    public void Correct(double mu) => Sum([MethodImpl(MethodImplOptions.AggressiveOptimization)] (g) =>
    {
        Span<double> u = Of(Duals, g), w = Of(_w, g), l = Of(_aim, g), a = Of(_ds, g), b = Of(_du, g);
        double w0 = _w0[g], eta = _eta[g], room = Determinant(1, u);

        // J turns z = (1, -u) into (1, u) and W into its inverse, so the tails of l and b are kept with their signs reversed.
        u.CopyTo(l);
        double l0 = Rotate(w0, w, -1, eta, 1, l), b0 = Rotate(w0, w, -1, eta, 0, b), a0 = Rotate(w0, w, -1, 1 / eta, _dt[g], a);
        double product0 = (a0 * b0) - Dot(a, b);
        Vectors.Combine(a, b0, a, -a0, b);
        double quotient0 = ((l0 * product0) + Dot(l, a)) / (eta * eta * room);
        Vectors.Combine(a, 1 / l0, a, quotient0 / l0, l);
        _aim0[g] = (mu / room) - _t[g] - Rotate(w0, w, 1, eta, quotient0, a);
        Vectors.Combine(l, mu / room, u, -1, Of(_s, g));
        Vectors.Add(l, -1, a);
        return 0;
    });

    public void Advance(double step)
    {
        _team.Add(_t, step, _dt);
        _team.Add(_s, step, _ds);
        _team.Add(Duals, step, _du);
    }

    /// <summary>Multiplies (head, tail) by factor [w0, sign w'; sign w, I + w w' / (1 + w0)], and returns the new head.</summary>
    private static double Rotate(double w0, ReadOnlySpan<double> w, int sign, double factor, double head, Span<double> tail)
    {
        double along = Dot(w, tail);
        Vectors.Combine(tail, factor, tail, factor * ((sign * head) + (along / (1 + w0))), w);
        return factor * ((w0 * head) + (sign * along));
    }

    /// <summary>The first root of the determinant along a direction.</summary>
    private static double Reach(double head, ReadOnlySpan<double> tail, double headChange, ReadOnlySpan<double> tailChange)
    {
        double c = Determinant(head, tail), b = (head * headChange) - Dot(tail, tailChange), a = Determinant(headChange, tailChange);
        return c / Math.Max(0, Math.Sqrt(Math.Max(0, (b * b) - (a * c))) - b);
    }

    private static double Determinant(double head, ReadOnlySpan<double> tail)
    {
        double length = Vectors.Norm(tail);
        return (head - length) * (head + length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => x.Length == 1 ? x[0] * y[0] : Vectors.Dot(x, y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Of(double[] rows, int group) => _groups.Of(rows, group);

    private double Sum(Func<int, double> ofGroup) => _team.Sum(_groups.Count, (begin, end) =>
    {
        double sum = 0;
        for (int g = begin; g < end; g++)
            sum += ofGroup(g);
        return sum;
    });
}
