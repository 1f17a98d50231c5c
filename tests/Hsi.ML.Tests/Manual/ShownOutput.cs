using System.Globalization;
using System.Text.RegularExpressions;

namespace Hsi.ML.Tests.Manual;

/// <summary>Compares the output that a page shows with what was printed.</summary>
internal static class ShownOutput
{
    // Another processor's rounding can move a few pixels to another class.
    private const double Tolerance = 0.02;

    private static readonly Regex Number = new(@"\d+(?:\.\d+)?"), Seconds = new(@"[\d.]+ s\b");

    /// <summary>The first shown line that was not printed in its turn, or null. "..." stands for any lines.</summary>
    public static string FindMissing(string shown, string printed)
    {
        var lines = new Queue<string>(Lines(printed));
        foreach (string wanted in Lines(shown).Where(line => line != "..."))
        {
            bool found = false;
            while (!found && lines.TryDequeue(out string line))
                found = AreAlike(wanted, line);
            if (!found)
                return wanted;
        }

        return null;
    }

    private static IEnumerable<string> Lines(string text) => text.Split('\n')
        .Select(line => Regex.Replace(Seconds.Replace(line, "s"), @"\s+", " ").Replace('\\', '/').Trim());

    private static bool AreAlike(string shown, string printed) =>
        Number.Replace(shown, "0") == Number.Replace(printed, "0")
        && Numbers(shown).Zip(Numbers(printed))
            .All(pair => Math.Abs(pair.First - pair.Second) <= Math.Max(Tolerance * pair.First, 0.3));

    private static IEnumerable<double> Numbers(string line) =>
        Number.Matches(line).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture));
}
