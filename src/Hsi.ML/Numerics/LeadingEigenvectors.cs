using System.Numerics.Tensors;

namespace Hsi.ML.Numerics;

/// <summary>
/// Follows the algebraically largest eigenpairs of a symmetric matrix that changes a little at a time. Each step
/// solves the small eigenproblem in the span of the present vectors and their residuals (Rayleigh–Ritz).
/// An instance is scratch memory for one thread.
/// </summary>
internal sealed class LeadingEigenvectors
{
    // Below this share of its former length, a residual is rounding noise inside the span already held.
    private const double Dependent = 1e-10;

    private readonly int _count;
    private readonly RowMatrix<double> _span, _images, _rotatedImages, _projected, _rotation;

    /// <param name="size">The order of the matrix.</param>
    /// <param name="count">How many pairs are followed.</param>
    public LeadingEigenvectors(int size, int count)
    {
        _count = count;
        _span = new(2 * count, size);
        _images = new(2 * count, size);
        _rotatedImages = new(count, size);
        _projected = new(2 * count, 2 * count);
        _rotation = new(count, 2 * count);
    }

    /// <summary>
    /// Improves orthonormal <paramref name="vectors"/> in place until the first <paramref name="wanted"/> have
    /// residuals within <paramref name="tolerance"/> of the last wanted eigenvalue, or the steps run out.
    /// </summary>
    public void Refine(
        Action<RowMatrix<double>, RowMatrix<double>> multiplyByMatrix,
        RowMatrix<double> vectors,
        Span<double> values,
        int wanted,
        double tolerance,
        int maximumSteps)
    {
        multiplyByMatrix(vectors, _rotatedImages);
        for (int step = 0; step < maximumSteps; step++)
        {
            vectors.Storage.CopyTo(_span.Storage);
            _rotatedImages.Storage.CopyTo(_images.Storage);
            int size = AppendResiduals();
            multiplyByMatrix(_span.Slice(_count, _count), _images.Slice(_count, _count));
            for (int i = 0; i < size; i++)
            {
                for (int j = 0; j <= i; j++)
                    _projected[i, j] = _projected[j, i] = TensorPrimitives.Dot<double>(_span[i], _images[j]);
            }

            _rotation.Storage.Clear();
            SymmetricEigen.Decompose(_projected.Take(size), values, _rotation);
            MatrixProduct.Multiply(_rotation, _span, vectors);
            MatrixProduct.Multiply(_rotation, _images, _rotatedImages);
            double limit = tolerance * Math.Abs(values[wanted - 1]);
            if (size == _count || LargestResidual(vectors, values[..wanted]) <= limit)
                return;
        }
    }

    // Gram–Schmidt, twice over, because an image lies almost wholly inside the span.
    private int AppendResiduals()
    {
        int size = _count;
        for (int image = 0; image < _count && size < _span.Columns; image++)
        {
            Span<double> residual = _span[size];
            _images[image].CopyTo(residual);
            double length = TensorPrimitives.Norm<double>(residual);
            for (int pass = 0; pass < 2; pass++)
            {
                for (int held = 0; held < size; held++)
                {
                    Span<double> direction = _span[held];
                    double overlap = TensorPrimitives.Dot<double>(residual, direction);
                    TensorPrimitives.MultiplyAdd(direction, -overlap, residual, residual);
                }
            }

            if (Vectors.Normalize(residual) > Dependent * length)
                size++;
        }

        return size;
    }

    private double LargestResidual(RowMatrix<double> vectors, ReadOnlySpan<double> values)
    {
        double largest = 0;
        Span<double> residual = _span[_count];
        for (int i = 0; i < values.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(vectors[i], -values[i], _rotatedImages[i], residual);
            largest = Math.Max(largest, TensorPrimitives.Norm<double>(residual));
        }

        return largest;
    }
}
