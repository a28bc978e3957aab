using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>
/// Fits coordinates into a panel without stretching them. Longitude shrinks by the cosine of the middle latitude.
/// </summary>
internal sealed class Projection
{
    private const float Tallest = 620, Lowest = 120;
    private readonly double _left, _bottom, _scaleX, _scaleY;
    private readonly PointF _corner;
    private readonly bool _wraps;

    /// <param name="points">All the coordinates.</param>
    /// <param name="degrees">Whether they are longitude and latitude; null to judge by their range.</param>
    /// <param name="downwards">Whether y grows downwards.</param>
    /// <param name="margin">The pixels to keep free on each side.</param>
    public Projection(IEnumerable<(double X, double Y)> points, bool? degrees, bool downwards, float margin)
    {
        double left = double.MaxValue, right = double.MinValue, bottom = left, top = right, wrappedLeft = left,
            wrappedRight = right;
        foreach (var (x, y) in points)
        {
            (left, right, bottom, top) = (Math.Min(left, x), Math.Max(right, x), Math.Min(bottom, y), Math.Max(top, y));
            (wrappedLeft, wrappedRight) = (Math.Min(wrappedLeft, Wrap(x)), Math.Max(wrappedRight, Wrap(x)));
        }

        bool sphere = degrees ?? (left >= -180.5 && right <= 360 && bottom >= -90.5 && top <= 90.5);

        // Alaska and Fiji lie across the date line.
        _wraps = sphere && wrappedRight - wrappedLeft < 0.6 * (right - left);
        (left, right) = _wraps ? (wrappedLeft, wrappedRight) : (left, right);
        double squeeze = sphere ? Math.Max(0.1, double.CosPi((top + bottom) / 360)) : 1;
        double width = (right - left) * squeeze, height = top - bottom;
        double scale = Math.Min((Form.Width - (2 * margin)) / width, (Tallest - (2 * margin)) / height);
        scale = double.IsFinite(scale) ? scale : 1;
        Height = Math.Max(Lowest, (float)Math.Ceiling((height * scale) + (2 * margin)));
        (_left, _bottom, _scaleX, _scaleY) = (left, bottom, scale * squeeze, downwards ? scale : -scale);
        _corner = new PointF((float)(Form.Width - (width * scale)) / 2, (float)(Height - (height * _scaleY)) / 2);
    }

    public float Height { get; }

    public PointF this[double x, double y] =>
        new(_corner.X + (float)(((_wraps ? Wrap(x) : x) - _left) * _scaleX), _corner.Y + (float)((y - _bottom) * _scaleY));

    private static double Wrap(double longitude) => longitude < 0 ? longitude + 360 : longitude;
}
