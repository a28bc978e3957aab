namespace DistributedGfl.Structured;

/// <summary>Preconditioned conjugate gradients for a consistent system that is symmetric and positive semidefinite.</summary>
internal sealed class ConjugateGradients(int length, GapLoop loop)
{
    private readonly double[] _direction = new double[length], _image = new double[length];

    /// <summary>Solves from zero, and returns the iterations taken.</summary>
    /// <param name="multiply">Sets its second argument to the matrix times its first.</param>
    /// <param name="precondition">Replaces a vector by an approximate solution for it, or null for none.</param>
    /// <param name="residual">The right side, which becomes what is left of it.</param>
    /// <param name="solution">The result.</param>
    /// <param name="isSmall">Whether a residual is small enough.</param>
    /// <param name="most">The most iterations.</param>
    public int Solve(
        Action<double[], double[]> multiply,
        Action<double[]>? precondition,
        double[] residual,
        double[] solution,
        Predicate<double[]> isSmall,
        int most)
    {
        var team = loop.Team;
        Array.Clear(solution);
        Array.Clear(_direction);
        int iteration = 0;
        for (double previous = 1; iteration < most && !isSmall(residual) && !loop.Hurry.IsCancellationRequested; iteration++)
        {
            residual.CopyTo(_image, 0);
            precondition?.Invoke(_image);
            double energy = team.Dot(residual, _image);
            team.Combine(_direction, 1, _image, energy / previous, _direction);
            multiply(_direction, _image);
            double step = energy / team.Dot(_direction, _image);
            if (!(step > 0 && double.IsFinite(step)))
                break;
            team.Add(solution, step, _direction);
            team.Add(residual, -step, _image);
            previous = energy;
        }

        return iteration;
    }

    /// <summary>The test that a residual has shrunk to a share of the present one.</summary>
    public Predicate<double[]> Below(double share, double[] present)
    {
        double goal = share * share * loop.Team.Dot(present, present);
        return residual => loop.Team.Dot(residual, residual) <= goal;
    }
}
