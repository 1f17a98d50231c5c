using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace Hsi.ML.Models;

/// <summary>Checks that a model's parameters fit together, whether they were just fitted or read from a file.</summary>
internal static class Invariant
{
    public static void Require(
        [DoesNotReturnIf(false)] bool condition, [CallerArgumentExpression(nameof(condition))] string rule = "")
    {
        if (!condition)
            throw new BrokenException(rule);
    }

    /// <summary>Reading a model turns this into a complaint about the file.</summary>
    public sealed class BrokenException(string rule)
        : InvalidOperationException($"The fitted parameters are unusable: expected {rule}.")
    {
        public string Rule => rule;
    }
}
