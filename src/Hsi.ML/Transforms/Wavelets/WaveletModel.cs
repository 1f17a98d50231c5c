using Hsi.ML.Models;
using Hsi.ML.Numerics;

namespace Hsi.ML.Transforms;

/// <summary>
/// A wavelet transform of spectra of one length. A spectrum is first mirrored at its end up to a multiple of two to
/// the power of <see cref="Levels"/>.
/// </summary>
public abstract class WaveletModel : TransformModel
{
    private const double TailEnergy = 0.05;

    private readonly double[] _wavelengths;
    private readonly WaveletCascade _cascade;
    private readonly Lazy<Atom[][]> _subbands;
    private readonly Lazy<PolyphasePlan> _plan;
    private readonly Lazy<IReadOnlyList<WaveletCoefficient>> _coefficients;

    private protected WaveletModel(
        int inputSize, int levels, double[] wavelengths, Func<int, FilterBank> bankOfLevel, bool turnsPhase = false)
    {
        Invariant.Require(wavelengths.Length == 0 || wavelengths.Length == inputSize);
        InputSize = inputSize;
        Levels = levels;
        _wavelengths = wavelengths;
        _cascade = new WaveletCascade(inputSize, [.. Enumerable.Range(1, levels).Select(bankOfLevel)], turnsPhase);
        _subbands = new(_cascade.Analyze);
        int trees = bankOfLevel(1).Low.Trees.Length;
        _plan = new(() =>
            _cascade.Plan([.. LinearSlots.Select(slot => (slot.Subband, slot.Index % trees)).Distinct()]));
        _coefficients = new(() => [.. OutputSlots.Select(Describe)]);
    }

    /// <inheritdoc/>
    public sealed override int InputSize { get; }

    /// <summary>The number of levels.</summary>
    public int Levels { get; }

    /// <summary>The scale and the wavelengths of each output slot.</summary>
    public IReadOnlyList<WaveletCoefficient> Coefficients => _coefficients.Value;

    private protected int PaddedLength => _cascade.PaddedLength;

    /// <summary>The linear coefficients that are computed, in order.</summary>
    private protected abstract IEnumerable<Slot> LinearSlots { get; }

    /// <summary>Each output's name, and the linear coefficients that it is made of.</summary>
    private protected abstract IEnumerable<(string Name, Slot[] Sources)> OutputSlots { get; }

    /// <summary>Rebuilds a spectrum from the transform's output.</summary>
    /// <param name="coefficients">One output vector.</param>
    /// <exception cref="InvalidOperationException">The output is only a part of the dual-tree transform.</exception>
    public virtual float[] Invert(ReadOnlySpan<float> coefficients)
    {
        if (coefficients.Length != OutputSize)
        {
            throw new ArgumentException(
                $"Expected {OutputSize} coefficients, got {coefficients.Length}.", nameof(coefficients));
        }

        double[][] subbands = [.. _subbands.Value.Select(atoms => new double[atoms.Length])];
        int next = 0;
        foreach (Slot slot in LinearSlots)
            subbands[slot.Subband][slot.Index] = coefficients[next++];
        return Array.ConvertAll(_cascade.Synthesize(subbands), value => (float)value);
    }

    /// <summary>
    /// Shares a value of each coefficient, such as its relevance, among the bands by their energy in it.
    /// </summary>
    /// <param name="values">One value for each output slot.</param>
    /// <returns>One value for each input slot, with the same sum.</returns>
    public double[] SpreadOverBands(IReadOnlyList<float> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Count != OutputSize)
            throw new ArgumentException($"Expected {OutputSize} values, got {values.Count}.", nameof(values));

        double[] spread = new double[InputSize];
        foreach (((_, Slot[] sources), float value) in OutputSlots.Zip(values))
        {
            foreach ((int band, double share) in EnergyShares(sources))
                spread[band] += share * value;
        }

        return spread;
    }

    internal sealed override IReadOnlyList<string> NameSlots(IReadOnlyList<string> inputNames) =>
        [.. OutputSlots.Select(slot => slot.Name)];

    internal override BlockFunction CreateFunction(int maximumRows)
    {
        PolyphasePlan plan = _plan.Value;
        RowMatrix<float> scratch = plan.CreateScratch();
        return (input, output) =>
        {
            for (int row = 0; row < input.Rows; row++)
                plan.Transform(input[row], scratch[0], output[row]);
        };
    }

    // The matrix of a linear transform is its response to the identity.
    internal override string Export(OnnxGraph graph, string input)
    {
        PolyphasePlan plan = _plan.Value;
        RowMatrix<float> scratch = plan.CreateScratch();
        var identity = new RowMatrix<float>(InputSize, InputSize);
        var responses = new RowMatrix<float>(InputSize, LinearSlots.Count());
        for (int band = 0; band < InputSize; band++)
        {
            identity[band, band] = 1;
            plan.Transform(identity[band], scratch[0], responses[band]);
        }

        return graph.Op("MatMul", input, graph.Matrix(responses));
    }

    internal override void Save(ModelWriter writer)
    {
        writer.Write(InputSize);
        writer.Write(Levels);
        writer.Write(_wavelengths);
    }

    /// <summary>
    /// The number of coefficients per tree in a subband; subband <see cref="Levels"/> is the low-pass.
    /// </summary>
    private protected int LengthOf(int subband) => PaddedLength >> Math.Min(subband + 1, Levels);

    private protected string NameOf(int subband) => subband < Levels ? $"L{subband + 1}" : $"L{Levels} low";

    private Atom AtomOf(Slot slot) => _subbands.Value[slot.Subband][slot.Index];

    private (int Band, double Share)[] EnergyShares(Slot[] sources)
    {
        // The floor gives an atom that cancels out, as on a one-band spectrum, an even spread.
        (int Band, double Energy)[] energies = [.. sources.Select(AtomOf)
            .SelectMany(atom => atom.Weights.Select(
                (weight, i) => (Band: atom.FirstBand + i, Energy: weight * weight + 1e-30)))
            .OrderBy(pair => pair.Band)];
        double total = energies.Sum(pair => pair.Energy);
        return [.. energies.Select(pair => (pair.Band % InputSize, pair.Energy / total))];
    }

    private WaveletCoefficient Describe((string Name, Slot[] Sources) output)
    {
        static int PastTail(IEnumerable<(int Band, double Share)> shares, double sum = 0) =>
            shares.First(pair => (sum += pair.Share) > TailEnergy).Band;

        (int Band, double Share)[] shares = EnergyShares(output.Sources);
        (int first, int last) = (PastTail(shares), PastTail(Enumerable.Reverse(shares)));
        return new WaveletCoefficient
        {
            Name = output.Name,
            Level = Math.Min(output.Sources[0].Subband + 1, Levels),
            IsLowpass = output.Sources[0].Subband == Levels,
            FirstBand = first,
            LastBand = last,
            FirstWavelength = _wavelengths.Length > 0 ? _wavelengths[first] : null,
            LastWavelength = _wavelengths.Length > 0 ? _wavelengths[last] : null,
        };
    }

    private protected readonly record struct Slot(int Subband, int Index);
}
