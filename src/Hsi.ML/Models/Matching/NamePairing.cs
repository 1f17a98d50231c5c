using System.Globalization;

namespace Hsi.ML.Models;

/// <summary>Finds each of a model's bands in other data by its name.</summary>
internal static class NamePairing
{
    /// <summary>The position of each wanted band among the given, or −1; null if the names identify nothing.</summary>
    public static int[]? Find(Bands wanted, Bands given)
    {
        if (wanted.Names is null || given.Names is null || (OnlyCount(wanted) && OnlyCount(given)))
            return null;

        string[] wantedNames = [.. wanted.Names.Select(Normalize)];
        string[] givenNames = [.. given.Names.Select(Normalize)];
        if (wantedNames.Contains("") || wantedNames.Distinct().Count() < wantedNames.Length)
            return null;

        int[] pairs = Pair(wantedNames, givenNames);
        if (pairs.Any(position => position >= 0))
            return pairs;

        // Names such as 20210614_red and 20220702_red still tell the order, if nothing else has changed.
        pairs = Pair(Stems(wantedNames), Stems(givenNames));
        return wanted.Count == given.Count && !pairs.Contains(-1) ? pairs : null;
    }

    // Names such as "Band 1" and "Band 2", in order, match the first bands of any larger sensor.
    private static bool OnlyCount(Bands bands)
    {
        bool CountFrom(int first) => bands.Names!.Zip(bands.Indices).All(band =>
        {
            ReadOnlySpan<char> name = band.First.AsSpan().Trim();
            ReadOnlySpan<char> digits = name[(name.LastIndexOfAnyExceptInRange('0', '9') + 1)..];
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int number) && number == band.Second + first;
        });
        string[] prefixes = [.. bands.Names!.Select(name => name.Trim().TrimEnd([.. "0123456789"]))];
        return prefixes.Distinct().Count() == 1 && (CountFrom(0) || CountFrom(1));
    }

    // R and GIS programs turn the spaces of a column's name into dots and underscores.
    public static string Normalize(string name) => name.Trim().ToUpperInvariant().Replace('_', ' ').Replace('.', ' ');

    private static int[] Pair(string[] wanted, string[] given)
    {
        ILookup<string, int> positions = given.Index().ToLookup(name => name.Item, name => name.Index);
        return [.. wanted.Select(name => positions[name].Count() == 1 ? positions[name].First() : -1)];
    }

    /// <summary>The names without the beginning and the end that all of them share.</summary>
    private static string[] Stems(string[] names)
    {
        int start = names.Min(name => name.AsSpan().CommonPrefixLength(names[0]));
        string[] reversed = [.. names.Select(name => string.Concat(name[start..].Reverse()))];
        int end = reversed.Min(name => name.AsSpan().CommonPrefixLength(reversed[0]));
        return [.. names.Select(name => name[start..^end].TrimStart('0'))];
    }
}
