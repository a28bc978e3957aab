using Orleans.Storage;

namespace DistributedGfl.Grains;

/// <summary>A grain's record as it is stored.</summary>
internal sealed class Stored<T>
    where T : class
{
    public T? Value { get; set; }
}

/// <summary>
/// An immutable record in grain storage. Changes are made one at a time and by compare-and-swap, so neither a write whose outcome
/// was not heard nor a duplicate activation can undo one.
/// </summary>
internal sealed class Durable<T>(IPersistentState<Stored<T>> state)
    where T : class
{
    private Task _previous = Task.CompletedTask;
    private bool _inDoubt;

    /// <summary>The record as it was last read or written. It is made in the grain's activation, when the state has been read.</summary>
    public T? Value { get; private set; } = state.State.Value;

    public Signal Changed { get; } = new();

    /// <summary>
    /// Stores what <paramref name="change"/> makes of the current record. Null stands for none; the same object for no change.
    /// </summary>
    public Task<T?> Update(Func<T?, T?> change)
    {
        var update = After(_previous, change);
        _previous = update;
        return update;
    }

    private async Task<T?> After(Task previous, Func<T?, T?> change)
    {
        await previous.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        try
        {
            return await Swap(change);
        }
        catch (InconsistentStateException)
        {
            return await Swap(change);
        }
    }

    private async Task<T?> Swap(Func<T?, T?> change)
    {
        if (_inDoubt)
        {
            await state.ReadStateAsync();
            Settle(state.State.Value);
        }

        var next = change(Value);
        if (ReferenceEquals(next, Value))
            return next;
        _inDoubt = true;
        state.State = new Stored<T> { Value = next };
        try
        {
            await (next is null ? state.ClearStateAsync() : state.WriteStateAsync());
        }
        catch (Exception error) when (FullStore.Behind(error) is { } full)
        {
            throw new RefusedException(full.Error, full.Message);
        }

        Settle(next);
        return next;
    }

    private void Settle(T? value)
    {
        (Value, _inDoubt) = (value, false);
        Changed.Raise();
    }
}
