using System.Numerics.Tensors;
using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>
/// Kingsbury's dual-tree complex wavelet transform, with his near-symmetric (5, 7)-tap and quarter-shift 10-tap
/// filters and mirrored ends. The output runs from fine to coarse: each level's details, then the low-pass part.
/// </summary>
[SavedAs("Dtcwt", 2)]
public sealed class DtcwtModel : WaveletModel
{
    private const int RealTree = 0, ImaginaryTree = 1;

    internal DtcwtModel(int inputSize, int levels, double[] wavelengths, DtcwtPart part, bool symmetric)
        : base(inputSize, levels, wavelengths, BankOf, turnsPhase: symmetric)
    {
        Part = part;
        Symmetric = symmetric;
    }

    internal DtcwtModel(ModelReader reader)
        : this(
            reader.ReadSize(),
            reader.ReadInt32(1, WaveletCascade.MaximumLevels),
            reader.ReadDoubles(),
            reader.ReadEnum<DtcwtPart>(),
            symmetric: reader.Version >= 2 && reader.ReadInt32(0, 1) == 1)
    {
    }

    /// <summary>The part of the complex coefficients that is output.</summary>
    public DtcwtPart Part { get; }

    /// <summary>Whether the phase is turned so that the real part's wavelets are even and the others odd.</summary>
    public bool Symmetric { get; }

    internal override int OutputSize => Part == DtcwtPart.RealAndImaginary ? 2 * PaddedLength : PaddedLength;

    private protected override IEnumerable<Slot> LinearSlots => Part switch
    {
        DtcwtPart.Real => SlotsOf(RealTree),
        DtcwtPart.Imaginary => SlotsOf(ImaginaryTree),
        _ => SlotsOf(RealTree).Concat(SlotsOf(ImaginaryTree)),
    };

    private protected override IEnumerable<(string Name, Slot[] Sources)> OutputSlots => IsPolar
        ? SlotsOf(RealTree).Zip(SlotsOf(ImaginaryTree), (real, imaginary) =>
            (Name(real, Part == DtcwtPart.Magnitude ? "mag" : "phase"), new[] { real, imaginary }))
        : LinearSlots.Select(slot => (Name(slot, slot.Index % 2 == RealTree ? "real" : "imag"), new[] { slot }));

    private bool IsPolar => Part is DtcwtPart.Magnitude or DtcwtPart.Phase;

    /// <inheritdoc/>
    public override float[] Invert(ReadOnlySpan<float> coefficients) => Part == DtcwtPart.RealAndImaginary
        ? base.Invert(coefficients)
        : throw new InvalidOperationException(
            $"The {Part} part alone cannot be inverted. Use DtcwtPart.RealAndImaginary.");

    internal override BlockFunction CreateFunction(int maximumRows)
    {
        BlockFunction project = base.CreateFunction(maximumRows);
        if (!IsPolar)
            return project;

        var complex = new RowMatrix<float>(maximumRows, 2 * PaddedLength);
        return (input, output) =>
        {
            project(input, complex.Take(input.Rows));
            for (int row = 0; row < input.Rows; row++)
            {
                Span<float> real = complex[row][..PaddedLength], imaginary = complex[row][PaddedLength..];
                if (!Vectors.AllFinite(input[row]))
                    output[row].Fill(float.NaN);
                else if (Part == DtcwtPart.Magnitude)
                    TensorPrimitives.Hypot<float>(real, imaginary, output[row]);
                else
                    TensorPrimitives.Atan2<float>(imaginary, real, output[row]);
            }
        };
    }

    internal override string Export(OnnxGraph graph, string input)
    {
        string linear = base.Export(graph, input);
        if (!IsPolar)
            return linear;

        string real = graph.Columns(linear, 0, PaddedLength);
        string imaginary = graph.Columns(linear, PaddedLength, PaddedLength);
        string polar = Part == DtcwtPart.Magnitude ? graph.Hypot(real, imaginary) : graph.Atan2(imaginary, real);
        return graph.KeepMissing(input, polar);
    }

    internal override void Save(ModelWriter writer)
    {
        base.Save(writer);
        writer.Write((int)Part);
        writer.Write(Symmetric ? 1 : 0);
    }

    private static FilterBank BankOf(int level) => level == 1 ? FilterBank.DualTreeFirst : FilterBank.DualTreeLater;

    private IEnumerable<Slot> SlotsOf(int tree) =>
        from subband in Enumerable.Range(0, Levels + 1)
        from index in Enumerable.Range(0, LengthOf(subband))
        select new Slot(subband, 2 * index + tree);

    private string Name(Slot slot, string part) => $"{NameOf(slot.Subband)} {part} {slot.Index / 2}";
}
