using Microsoft.ML.Data;

namespace Hsi.ML.Scenes.Loading;

/// <summary>The <c>Group</c> column of a scene: the field of each labelled pixel.</summary>
internal sealed class FieldColumn
{
    private readonly int[] _fields;
    private readonly GroupKeys _keys;

    public FieldColumn(ClassMap labels)
    {
        _fields = labels.Fields();
        _keys = new GroupKeys(Enumerable.Range(0, _fields.Length)
            .Where(pixel => labels.Ids[pixel] != 0)
            .Select(pixel => ((long)_fields[pixel], labels.Ids[pixel])));
    }

    public KeyDataViewType Type => _keys.Type;

    public uint KeyOf(int pixel) => _keys[_fields[pixel]];
}
