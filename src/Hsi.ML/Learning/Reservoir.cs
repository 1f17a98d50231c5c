namespace Hsi.ML.Learning;

/// <summary>Keeps a uniform sample of the rows that it is offered.</summary>
internal sealed class Reservoir(int capacity, Random random)
{
    private long _seen;

    public List<float[]> Rows { get; } = [];

    public void Offer(ReadOnlySpan<float> row)
    {
        _seen++;
        if (_seen <= capacity)
        {
            Rows.Add([.. row]);
            return;
        }

        long slot = random.NextInt64(_seen);
        if (slot < capacity)
            row.CopyTo(Rows[(int)slot]);
    }
}
