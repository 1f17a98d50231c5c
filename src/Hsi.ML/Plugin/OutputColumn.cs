using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Gives the transformer's output for the present row. The values last until the row changes.</summary>
internal delegate ReadOnlySpan<float> RowOutput();

/// <summary>A column that a transformer adds, and how to get its value from the transformer's output.</summary>
internal sealed record OutputColumn(
    string Name, DataViewType Type, DataViewSchema.Annotations? Annotations, Func<RowOutput, Delegate> CreateGetter)
{
    /// <summary>A vector that is a run of the output values.</summary>
    public static OutputColumn Vector(
        string name, int start, int size, DataViewSchema.Annotations.Builder annotations) =>
        new(name, new VectorDataViewType(NumberDataViewType.Single, size), annotations.ToAnnotations(), output =>
            new ValueGetter<VBuffer<float>>((ref VBuffer<float> destination) =>
            {
                var editor = VBufferEditor.Create(ref destination, size);
                output().Slice(start, size).CopyTo(editor.Values);
                destination = editor.Commit();
            }));

    /// <summary>One of the output values.</summary>
    public static OutputColumn Scalar(string name, int slot) =>
        new(name, NumberDataViewType.Single, null, output =>
            new ValueGetter<float>((ref float value) => value = output()[slot]));

    /// <summary>A key that is held, counted from 1, in one output value; NaN is the missing key.</summary>
    public static OutputColumn Key(string name, int slot, int count, DataViewSchema.Annotations.Builder annotations) =>
        new(name, new KeyDataViewType(typeof(uint), count), annotations.ToAnnotations(), output =>
            new ValueGetter<uint>((ref uint key) => key = output()[slot] is > 0 and float value ? (uint)value : 0));
}
