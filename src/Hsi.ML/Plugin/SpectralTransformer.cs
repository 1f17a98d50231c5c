using Hsi.ML.Models;
using Hsi.ML.Numerics;
using Hsi.ML.Plugin;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace Hsi.ML;

/// <summary>A fitted transform. It adds one vector column with named slots.</summary>
/// <typeparam name="TModel">The type of the fitted parameters.</typeparam>
public sealed class SpectralTransformer<TModel> : SpectralTransformerBase, IBlockStage
    where TModel : TransformModel
{
    internal SpectralTransformer(IHost host, InputColumn input, TModel model, string outputColumnName)
        : base(host, input, model)
    {
        Model = model;
        OutputColumnName = outputColumnName;
        OutputNames = [.. model.NameSlots(input.SlotNames)];
    }

    internal SpectralTransformer(IHost host, InputColumn input, TModel model, ModelReader reader)
        : this(host, input, model, reader.ReadString()) => ModelReader.Check(OutputColumnName.Length > 0);

    /// <summary>The fitted parameters.</summary>
    public new TModel Model { get; }

    /// <summary>The name of the column that is added.</summary>
    public string OutputColumnName { get; }

    /// <summary>The names of that column's slots.</summary>
    public IReadOnlyList<string> OutputNames { get; }

    string IBlockStage.VectorColumnName => OutputColumnName;

    internal override int OutputSize => Model.OutputSize;

    internal override BlockFunction CreateFunction(int maximumRows) => Model.CreateFunction(maximumRows);

    internal override IReadOnlyList<OutputColumn> DescribeOutputs(DataViewSchema inputSchema, BoundColumn features)
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(Annotations.SlotNames, OutputNames);
        if (Model.IsNormalized)
            annotations.AddPrimitiveValue(Annotations.IsNormalized, BooleanDataViewType.Instance, true);
        if (Model.MeasuredBands is { } bands)
            annotations.AddBands(bands);
        else if (Model.KeepsBands)
            annotations.AddPositions(features.Column, features.Order);
        return [OutputColumn.Vector(OutputColumnName, 0, OutputSize, annotations)];
    }

    internal override void Export(OnnxGraph graph, string input, DeclareColumn declare) =>
        declare(OutputColumnName, Model.Export(graph, input));

    internal override void SaveOutputs(ModelWriter writer) => writer.Write(OutputColumnName);
}
