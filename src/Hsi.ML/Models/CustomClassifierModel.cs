using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML;

/// <summary>The base of a classifier's model that is written outside this library.</summary>
/// <remarks>
/// To be saved and loaded, a model needs <see cref="SavedAsAttribute"/> and a constructor, which may be private, that
/// takes a <see cref="ModelReader"/> and reads what <see cref="Write"/> wrote. It must be immutable.
/// </remarks>
public abstract class CustomClassifierModel : ClassifierModel
{
    /// <summary>Creates the model.</summary>
    protected CustomClassifierModel()
    {
    }

    internal sealed override BlockFunction CreateFunction(int maximumRows) => (input, costs) =>
    {
        for (int row = 0; row < input.Rows; row++)
        {
            if (Vectors.AllFinite(input[row]))
                ComputeCosts(input[row], costs[row]);
            else
                costs[row].Fill(float.NaN);
        }
    };

    internal sealed override void Save(ModelWriter writer) => Write(writer);

    internal sealed override string Export(OnnxGraph graph, string input) => ExportCosts(graph, input);

    /// <summary>Says how badly a row fits each class. Several threads may call it at once.</summary>
    /// <param name="features">Finite values, as many as <see cref="SpectralModel.InputSize"/>.</param>
    /// <param name="costs">
    /// Receives a cost for each class on a logarithmic scale, such as the logarithm of a distance. The lowest wins,
    /// and decides on rejection. A class that had no training rows costs infinity.
    /// </param>
    protected abstract void ComputeCosts(ReadOnlySpan<float> features, Span<float> costs);

    /// <summary>
    /// Adds the ONNX form of <see cref="ComputeCosts"/>, for ML.NET's <c>ConvertToOnnx</c>. The library adds the
    /// scores, the rejection and the handling of missing values.
    /// </summary>
    /// <param name="graph">The graph that is being written.</param>
    /// <param name="features">The tensor of rows × <see cref="SpectralModel.InputSize"/> values.</param>
    /// <returns>The tensor of rows × <see cref="ClassifierModel.ClassCount"/> costs.</returns>
    /// <exception cref="NotSupportedException">The model does not override this method.</exception>
    protected virtual string ExportCosts(OnnxGraph graph, string features) => throw NoOnnxForm();

    /// <summary>Writes the parameters in the layout that <see cref="SavedAsAttribute"/> names.</summary>
    /// <param name="writer">The model's part of the file.</param>
    protected abstract void Write(ModelWriter writer);
}
