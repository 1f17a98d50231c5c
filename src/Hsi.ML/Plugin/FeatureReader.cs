using Hsi.ML.Models;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Copies a row's vector, dense or sparse, into a span, through a map of its bands if there is one.</summary>
internal sealed class FeatureReader(DataViewRow row, DataViewSchema.Column column, BandMap? map = null)
{
    private readonly ValueGetter<VBuffer<float>> _getter = row.GetGetter<VBuffer<float>>(column);
    private readonly float[] _unmapped = map is null ? [] : new float[((VectorDataViewType)column.Type).Size];
    private VBuffer<float> _buffer;

    public void CopyTo(Span<float> destination)
    {
        Span<float> values = map is null ? destination : _unmapped;
        _getter(ref _buffer);
        if (_buffer.Length != values.Length)
        {
            throw new InvalidOperationException(
                $"Column '{column.Name}' declares {values.Length} values, but a row has {_buffer.Length}.");
        }

        _buffer.CopyTo(values);
        map?.Apply(values, destination);
    }
}
