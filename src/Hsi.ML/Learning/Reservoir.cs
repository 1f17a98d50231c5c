namespace Hsi.ML.Learning;

/// <summary>Chooses a uniform sample from a stream of unknown length.</summary>
internal sealed class Reservoir(int capacity, Random random)
{
    private long _seen;

    /// <summary>The number of slots that are filled.</summary>
    public int Count => (int)Math.Min(_seen, capacity);

    /// <summary>The slot that the next item takes, if any. Slots are first filled in order.</summary>
    public int? Offer()
    {
        _seen++;
        long slot = _seen <= capacity ? _seen - 1 : random.NextInt64(_seen);
        return slot < capacity ? (int)slot : null;
    }
}
