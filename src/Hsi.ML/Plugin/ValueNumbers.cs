using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>Numbers the values of a scalar column of any type from 0, in the order in which they are read.</summary>
internal sealed class ValueNumbers
{
    private readonly OrderedDictionary<string, int> _numbers = [];
    private readonly Func<string> _read;

    public ValueNumbers(DataViewRow row, DataViewSchema.Column column) => _read = ColumnText.CreateReader(row, column);

    /// <summary>The text of each number so far.</summary>
    public IReadOnlyList<string> Texts => _numbers.Keys;

    public static DataViewSchema.Column FindGroups(IDataView data, string name)
    {
        DataViewSchema.Column group = data.Schema.GetColumnOrNull(name) ?? throw new ArgumentException(
            $"The data has no column '{name}'. Load a scene with its groups, or name a table's column of groups.");
        return group.Type is PrimitiveDataViewType
            ? group
            : throw new ArgumentException($"Column '{group.Name}' is {group.Type}, but a group is a single value.");
    }

    /// <summary>The number of the value at the row's current position.</summary>
    public int Read()
    {
        string text = _read();
        _numbers.TryAdd(text, _numbers.Count);
        return _numbers[text];
    }
}
