namespace DistributedGfl.Cuts;

/// <summary>A range of a region's vertices, at the level origin + rise. Earlier cuts confine it between low and high.</summary>
internal readonly record struct Part(int Begin, int End, double Origin, double Rise, double Low, double High)
{
    /// <summary>An excess below this share of the numbers that it was summed from is taken for rounding.</summary>
    public const double Rounding = 1e-12;

    public double Level => Origin + Rise;
}
