namespace DistributedGfl.Kernels;

/// <summary>
/// A vector of numbers, so that each kernel is written once for every width. No operation is fused or approximate: all widths
/// give the same bits.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf Of(T value);

    static abstract TSelf Load(T* source);

    /// <summary>source[indices[0]], source[indices[1]], ...</summary>
    static abstract TSelf Gather(T* source, int* indices);

    static abstract void Store(T* destination, TSelf value);

    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract TSelf Sqrt(TSelf value);
}
