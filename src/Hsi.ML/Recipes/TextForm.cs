using System.Collections;
using System.Globalization;
using System.Numerics;
using System.Reflection;
using Hsi.ML.Trainers;

namespace Hsi.ML.Recipes;

/// <summary>How the values of a type are written as text, in every culture.</summary>
/// <param name="Description">What is allowed, in words that follow "must be".</param>
/// <param name="Parse">Gives the value, or null for text that is not allowed.</param>
internal sealed record TextForm(string Description, Func<string, object?> Parse)
{
    private static readonly Dictionary<Type, TextForm> Simple = new()
    {
        [typeof(int)] = Number<int>("a whole number", NumberStyles.Integer),
        [typeof(float)] = Number<float>("a number such as 0.5", NumberStyles.Float),
        [typeof(double)] = Number<double>("a number such as 0.5", NumberStyles.Float),
        [typeof(bool)] = new("true or false", text => text.Trim().ToUpperInvariant() switch
        {
            "TRUE" or "YES" => true,
            "FALSE" or "NO" => false,
            _ => null,
        }),
    };

    /// <summary>The form of a type, or null if text cannot express it.</summary>
    public static TextForm? Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (Simple.TryGetValue(type, out TextForm? simple))
            return simple;
        if (type.IsEnum)
            return Choice(type);
        if (type == typeof(LvqStage))
            return Fields(type.GetConstructors().Single());
        if (!type.IsGenericType || Of(type.GenericTypeArguments[^1]) is not { } item)
            return null;

        Type itemType = type.GenericTypeArguments[^1];
        if (type == typeof(IReadOnlyList<>).MakeGenericType(itemType))
            return List(itemType, item);
        if (type == typeof(IReadOnlyDictionary<,>).MakeGenericType(typeof(string), itemType))
            return ByClass(itemType, item);
        return null;
    }

    private static TextForm Number<T>(string description, NumberStyles styles)
        where T : struct, INumber<T> => new(description, text =>
            T.TryParse(text, styles, CultureInfo.InvariantCulture, out T value) && !T.IsNaN(value) ? value : null);

    // Enum.TryParse would also take any number, and would merge "a,b" into a third value.
    private static TextForm Choice(Type type)
    {
        string[] names = Enum.GetNames(type);
        return new($"one of {string.Join(", ", names)}", text =>
            names.Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse(type, text, ignoreCase: true)
                : null);
    }

    private static TextForm Fields(ConstructorInfo constructor)
    {
        ParameterInfo[] fields = constructor.GetParameters();
        return new($"the numbers {string.Join(':', fields.Select(field => field.Name))}", text =>
        {
            string[] parts = text.Split(':');
            if (parts.Length != fields.Length)
                return null;

            object?[] values = [.. fields.Zip(parts, (field, part) => Simple[field.ParameterType].Parse(part))];
            return values.Contains(null) ? null : constructor.Invoke(values);
        });
    }

    private static TextForm List(Type itemType, TextForm item)
    {
        bool isShape = itemType == typeof(int);
        char[] separators = isShape ? [',', 'x', 'X', '×'] : [','];
        return new($"a list with {(isShape ? "x or commas" : "commas")} between items, each {item.Description}", text =>
        {
            object?[] values = Array.ConvertAll(text.Split(separators), part => item.Parse(part));
            if (values.Contains(null))
                return null;

            var list = Array.CreateInstance(itemType, values.Length);
            Array.Copy(values, list, values.Length);
            return list;
        });
    }

    private static TextForm ByClass(Type valueType, TextForm form) =>
        new($"a list such as corn:2,wheat:3 that names no class twice, each value {form.Description}", text =>
        {
            Type type = typeof(Dictionary<,>).MakeGenericType(typeof(string), valueType);
            var values = (IDictionary)Activator.CreateInstance(type)!;
            string entry = "";
            foreach (string part in text.Split(','))
            {
                // A label may hold commas and colons, so an entry runs on until it ends in a value.
                entry += part;
                int colon = entry.LastIndexOf(':');
                if (colon < 0 || form.Parse(entry[(colon + 1)..]) is not { } value)
                {
                    entry += ",";
                    continue;
                }

                string label = entry[..colon].Trim();
                if (label.Length == 0 || values.Contains(label))
                    return null;
                values.Add(label, value);
                entry = "";
            }

            return entry.Length == 0 ? values : null;
        });
}
