using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Regressions;

/// <summary>The primal or the dual half of Halpern's iterate z, of its anchor, and of the last T z that was recorded.</summary>
internal sealed class Anchored(int length)
{
    private readonly double[] _anchor = new double[length];

    public double[] Current { get; } = new double[length];

    public double[] Stepped { get; } = new double[length];

    /// <summary>The way from the anchor to T z. It takes the anchor's place, so a <see cref="Restart"/> must follow.</summary>
    public double[] Way()
    {
        Dense.Add(_anchor, -1, Stepped);
        return _anchor;
    }

    /// <summary>Starts from T z, each coordinate of it times a factor if there are any.</summary>
    public void Restart(double[]? factors)
    {
        for (int i = 0; factors is not null && i < Stepped.Length; i++)
            Stepped[i] *= factors[i % factors.Length];
        Stepped.CopyTo(Current, 0);
        Stepped.CopyTo(_anchor, 0);
    }

    /// <summary>Keeps a part of T z, and returns its squared distance from z.</summary>
    public double Record(int at, ReadOnlySpan<double> stepped)
    {
        double square = 0;
        for (int k = 0; k < stepped.Length; k++)
        {
            double step = (Stepped[at + k] = stepped[k]) - Current[at + k];
            square += step * step;
        }

        return square;
    }

    /// <summary>Moves a part of z to its mirror image in T z, and then a share of the way to the anchor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reflect(int at, ReadOnlySpan<double> stepped, double anchorShare)
    {
        Span<double> z = Current.AsSpan(at, stepped.Length), anchor = _anchor.AsSpan(at, stepped.Length);
        int i = 0;
        for (; i + Vector<double>.Count <= z.Length; i += Vector<double>.Count)
        {
            Vector<double> middle = new(stepped[i..]), image = middle + (middle - new Vector<double>(z[i..]));
            (image + (anchorShare * (new Vector<double>(anchor[i..]) - image))).CopyTo(z[i..]);
        }

        for (; i < z.Length; i++)
        {
            double image = stepped[i] + (stepped[i] - z[i]);
            z[i] = image + (anchorShare * (anchor[i] - image));
        }
    }
}
