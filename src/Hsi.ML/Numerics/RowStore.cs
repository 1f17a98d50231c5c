using System.Numerics;

namespace Hsi.ML.Numerics;

/// <summary>Collects rows whose number is not known. It grows a chunk at a time, so no row is ever moved.</summary>
internal sealed class RowStore(int columns)
{
    private const int ChunkValues = 1 << 16;

    // About 32 MB.
    private const int ChunksOfLargeStore = 128;

    private readonly int _chunkBits = BitOperations.Log2((uint)Math.Max(1, ChunkValues / columns));
    private readonly List<ArraySegment<float>> _chunks = [];

    public int Count { get; private set; }

    public Span<float> this[int row] =>
        _chunks[row >> _chunkBits].AsSpan((row & ((1 << _chunkBits) - 1)) * columns, columns);

    /// <summary>Adds a row, and returns its number.</summary>
    public int Add(ReadOnlySpan<float> row)
    {
        if (Count >> _chunkBits == _chunks.Count)
        {
            // The collector would leave the rows of the previous stage or fold until these had doubled the heap.
            if (_chunks.Count == ChunksOfLargeStore)
                GC.Collect();
            _chunks.Add(GC.AllocateUninitializedArray<float>(columns << _chunkBits));
        }

        row.CopyTo(this[Count]);
        return Count++;
    }

    public FeatureRows ToRows() => new([.. _chunks], _chunkBits, columns, Count, columns);
}
