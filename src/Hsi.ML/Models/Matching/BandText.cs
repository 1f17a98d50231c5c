using static System.FormattableString;

namespace Hsi.ML.Models;

/// <summary>Names bands in messages.</summary>
internal static class BandText
{
    private const int MostListed = 12;

    public static string List(Bands bands, IReadOnlyList<int> positions, bool preferNames = false)
    {
        string Name(int band)
        {
            string? name = bands.Names?[band] is { Length: > 0 } given ? $"'{given}'" : null;
            string? wavelength = bands.Wavelengths is { } known ? Invariant($"{known[band]:0.#} nm") : null;
            return (preferNames ? name ?? wavelength : wavelength ?? name) ?? $"band {bands.Indices[band] + 1}";
        }

        string listed = string.Join(", ", positions.Take(MostListed).Select(Name));
        return positions.Count > MostListed ? $"{listed} and {positions.Count - MostListed} more" : listed;
    }

    /// <summary>The bands' numbers in their file, from 1, as in 104-108,220.</summary>
    public static string Numbers(Bands bands, IEnumerable<int> positions)
    {
        var runs = positions.Select(band => bands.Indices[band] + 1).Order().Index()
            .GroupBy(number => number.Item - number.Index, number => number.Item);
        return string.Join(
            ',', runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));
    }
}
