using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Copies a row's vector, dense or sparse, into a span.</summary>
internal sealed class FeatureReader(DataViewRow row, DataViewSchema.Column column)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private VBuffer<float> _buffer;

    public void CopyTo(Span<float> destination)
    {
        _getter(ref _buffer);
        if (_buffer.Length != destination.Length)
        {
            throw new InvalidOperationException(
                $"Column '{column.Name}' declares {destination.Length} values, but a row has {_buffer.Length}.");
        }

        _buffer.CopyTo(destination);
    }
}
