using System.Numerics;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML;

/// <summary>Writes the values of a model in the little-endian layout that <see cref="ModelReader"/> reads.</summary>
public sealed class ModelWriter
{
    private readonly BinaryWriter _writer;

    internal ModelWriter(BinaryWriter writer) => _writer = writer;

    /// <summary>Writes a whole number.</summary>
    /// <param name="value">The value.</param>
    public void Write(int value) => _writer.Write(value);

    /// <summary>Writes a number.</summary>
    /// <param name="value">The value.</param>
    public void Write(double value) => _writer.Write(value);

    /// <summary>Writes a text.</summary>
    /// <param name="value">The value.</param>
    public void Write(string value)
    {
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(value);
        _writer.Write(bytes.Length);
        _writer.Write(bytes);
    }

    /// <summary>Writes a list of whole numbers.</summary>
    /// <param name="values">The values.</param>
    public void Write(IReadOnlyList<int> values) => Write(values, _writer.Write);

    /// <summary>Writes a list of finite single-precision numbers.</summary>
    /// <param name="values">The values.</param>
    public void Write(IReadOnlyList<float> values) => Write(values, _writer.Write);

    /// <summary>Writes a list of finite numbers.</summary>
    /// <param name="values">The values.</param>
    public void Write(IReadOnlyList<double> values) => Write(values, _writer.Write);

    /// <summary>Writes a list of texts.</summary>
    /// <param name="values">The values.</param>
    public void Write(IReadOnlyList<string> values) => Write(values, Write);

    /// <summary>Writes a model, which may be a part of another, under its own name and version.</summary>
    /// <param name="model">The model.</param>
    public void WriteModel(SpectralModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        (string kind, int version) = ModelKinds.Of(model.GetType());
        Write(kind);
        Write(version);
        model.Save(this);
    }

    internal void Write(RowMatrix<float> matrix) => Write(matrix, _writer.Write);

    internal void Write(RowMatrix<double> matrix) => Write(matrix, _writer.Write);

    internal void Write<T>(IReadOnlyList<T> items, Action<T> writeItem)
    {
        _writer.Write(items.Count);
        foreach (T item in items)
            writeItem(item);
    }

    private void Write<T>(RowMatrix<T> matrix, Action<T> writeValue)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        _writer.Write(matrix.Rows);
        _writer.Write(matrix.Columns);
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (T value in matrix[row])
                writeValue(value);
        }
    }
}
