using System.Runtime.CompilerServices;
using DistributedGfl.Memory;

namespace DistributedGfl.Kernels;

/// <summary>A number for each edge or vertex. Where all are equal only one slice is stored, which saves a kernel the traffic.</summary>
internal readonly unsafe struct Coefficients<T>
    where T : unmanaged
{
    private readonly Planes<T> _storage;
    private readonly T* _start;
    private readonly nint _mask;

    private Coefficients(Planes<T> storage, nint mask)
    {
        _storage = storage;
        _start = storage[0];
        _mask = mask;
    }

    public bool Varies => _mask != 0;

    public T* this[nint index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _start + (index & _mask);
    }

    /// <summary>Zeros to be filled in if they vary, and otherwise <paramref name="common"/> everywhere.</summary>
    public static Coefficients<T> Of(bool varies, long length, T common, Arena arena)
    {
        var result = new Coefficients<T>(new Planes<T>(varies ? length : Planes.Slice, arena: arena), varies ? -1 : 0);
        for (int lane = 0; !varies && lane < Planes.Slice; lane++)
            result._storage[0][lane] = common;
        return result;
    }
}
