namespace DistributedGfl.Structured;

/// <summary>
/// How an image was blurred: each pixel became a weighted mean of those pixels of a square window that lie inside the image.
/// </summary>
public sealed class Blur
{
    internal const int LargestRadius = 127;

    private Blur(double[] taps) => Taps = taps;

    /// <summary>The weights along one axis, from the centre outwards.</summary>
    internal double[] Taps { get; }

    /// <summary>Equal weights.</summary>
    /// <param name="size">The side of the window: an odd number from 1 to 255.</param>
    public static Blur Box(int size) => size is > 0 and <= (2 * LargestRadius) + 1 && size % 2 == 1
        ? new(Vectors.Filled((size / 2) + 1, 1))
        : throw new ArgumentOutOfRangeException(nameof(size), size, "The side of a box must be an odd number from 1 to 255.");

    /// <summary>Gaussian weights, out to three standard deviations rounded up.</summary>
    /// <param name="deviation">The standard deviation in pixels: above 0, and at most 40.</param>
    public static Blur Gaussian(double deviation) => deviation is > 0 and <= 40
        ? new([.. Enumerable.Range(0, (int)Math.Ceiling(3 * deviation) + 1).Select(k => Math.Exp(-0.5 * Math.Pow(k / deviation, 2)))])
        : throw new ArgumentOutOfRangeException(nameof(deviation), deviation, "The standard deviation must be above 0, and at most 40.");
}
