using System.Numerics;
using Hsi.ML.Numerics;

namespace Hsi.ML.Plugin;

/// <summary>Writes the values of a model in the little-endian layout that <see cref="ModelReader"/> reads.</summary>
internal sealed class ModelWriter(BinaryWriter writer)
{
    public void Write(int value) => writer.Write(value);

    public void Write(double value) => writer.Write(value);

    public void Write(string value)
    {
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes(value);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    public void Write(IReadOnlyList<int> values) => Write(values, writer.Write);

    public void Write(IReadOnlyList<float> values) => Write(values, writer.Write);

    public void Write(IReadOnlyList<double> values) => Write(values, writer.Write);

    public void Write(IReadOnlyList<string> values) => Write(values, Write);

    public void Write(RowMatrix<float> matrix) => Write(matrix, writer.Write);

    public void Write(RowMatrix<double> matrix) => Write(matrix, writer.Write);

    public void Write<T>(IReadOnlyList<T> items, Action<T> writeItem)
    {
        writer.Write(items.Count);
        foreach (T item in items)
            writeItem(item);
    }

    private void Write<T>(RowMatrix<T> matrix, Action<T> writeValue)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        writer.Write(matrix.Rows);
        writer.Write(matrix.Columns);
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (T value in matrix[row])
                writeValue(value);
        }
    }
}
