using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Contract;

/// <summary>What the parts of the contract share.</summary>
public abstract class ContractTests
{
    public static TheoryData<string> All => Cases.Named(_ => true);

    public static TheoryData<string> Learners => Cases.Named(entry => entry.ReadsRows);

    public static TheoryData<string> Supervised => Cases.Named(entry => entry.IsSupervised);

    public static TheoryData<string> Classifiers => Cases.Named(entry => entry.IsClassifier);

    protected static Spectra Training => EstimatorCase.Training;

    protected static Spectra Unseen => EstimatorCase.Unseen;

    protected MLContext ML { get; } = new(seed: 0);

    protected static void AssertFinite(float[][] rows) =>
        Assert.Equal([true], rows.SelectMany(row => row).Select(float.IsFinite).Distinct());

    protected static void AssertSame(float[][] expected, IEnumerable<float[]> actual) =>
        Assert.Equal(expected.SelectMany(row => row).ToArray(), actual.SelectMany(row => row).ToArray());

    protected static void AssertRefused(Action action, params string[] words)
    {
        Exception error = Assert.ThrowsAny<Exception>(action);
        Assert.True(error is ArgumentException or InvalidOperationException, error.ToString());
        Assert.All(words, word => Assert.Contains(word, error.Message));
    }

    protected List<string> CaptureLog()
    {
        List<string> log = [];
        ML.Log += (_, entry) =>
        {
            lock (log)
                log.Add($"{entry.Kind}: {entry.RawMessage}");
        };
        return log;
    }
}
