using Google.Protobuf;

namespace Hsi.ML.Samples.Exporting;

/// <summary>Edits what ML.NET's converter wrote, whose own classes for the format are not public.</summary>
internal sealed class OnnxFile
{
    // Field numbers of onnx.proto.
    private const int ModelGraph = 7, ModelMetadata = 14;
    private const int GraphNode = 1, GraphInput = 11, GraphOutput = 12, GraphValue = 13;
    private const int NodeInput = 1, NodeOutput = 2, ValueName = 1, EntryKey = 1, EntryValue = 2;
    private const int NodeOperator = 4, NodeAttribute = 5;
    private const int AttributeName = 1, AttributeIntegers = 8, AttributeType = 20, IntegersType = 7;

    private readonly List<Field> _model;
    private List<Field> _graph;

    public OnnxFile(byte[] content)
    {
        _model = Parse(ByteString.CopyFrom(content));
        _graph = Parse(_model.Single(part => part.Number == ModelGraph).Bytes!);
        _model.RemoveAll(part => part.Number == ModelGraph);
    }

    public string[] Inputs => [.. _graph.Where(part => part.Number == GraphInput).Select(NameOf)];

    /// <summary>Exchanges the names of two tensors that are not constants. Either may be absent.</summary>
    public void SwapNames(string first, string second)
    {
        Field Swap(Field name) => name.Text == first ? Field.Of(name.Number, second)
            : name.Text == second ? Field.Of(name.Number, first)
            : name;

        Field SwapIn(Field message, params int[] numbers) => message with
        {
            Bytes = Join(Parse(message.Bytes!).Select(part => numbers.Contains(part.Number) ? Swap(part) : part)),
        };

        _graph = _graph.ConvertAll(part => part.Number switch
        {
            GraphNode => SwapIn(part, NodeInput, NodeOutput),
            GraphInput or GraphOutput or GraphValue => SwapIn(part, ValueName),
            _ => part,
        });
    }

    /// <summary>Turns each row of an input that is all zeros into NaN, before any other node reads it.</summary>
    public void TakeZeroRowsAsMissing(string input)
    {
        const string Size = "hsi.RowSize", Presence = "hsi.RowPresence", Measured = "hsi.MeasuredRows";
        static Field Node(string type, string output, string[] inputs, params Field[] rest) => new(GraphNode, Join(
        [
            .. inputs.Select(name => Field.Of(NodeInput, name)),
            Field.Of(NodeOutput, output),
            Field.Of(NodeOperator, type),
            .. rest,
        ]));

        Field Redirect(Field part) =>
            part.Number == NodeInput && part.Text == input ? Field.Of(NodeInput, Measured) : part;

        var typeOfAxes = new Field(AttributeType, null, IntegersType);
        var alongBands = new Field(NodeAttribute, Join(
            [Field.Of(AttributeName, "axes"), new(AttributeIntegers, null, 1), typeOfAxes]));

        // A size over itself is exactly one, or NaN if it is zero.
        _graph =
        [
            Node("ReduceL1", Size, [input], alongBands),
            Node("Div", Presence, [Size, Size]),
            Node("Mul", Measured, [input, Presence]),
            .. _graph.Select(part =>
                part.Number == GraphNode ? part with { Bytes = Join(Parse(part.Bytes!).Select(Redirect)) } : part),
        ];
    }

    /// <summary>Leaves only these outputs, in this order.</summary>
    public void KeepOutputs(params string[] names)
    {
        Dictionary<string, Field> outputs = _graph.Where(part => part.Number == GraphOutput).ToDictionary(NameOf);
        _graph.RemoveAll(part => part.Number == GraphOutput);
        foreach (string name in names)
        {
            _graph.Add(outputs.GetValueOrDefault(name)
                ?? throw new InvalidOperationException($"The model's column '{name}' has no ONNX form."));
        }
    }

    public void AddMetadata(string key, string value) =>
        _model.Add(new Field(ModelMetadata, Join([Field.Of(EntryKey, key), Field.Of(EntryValue, value)])));

    public byte[] ToBytes() => Join([.. _model, new Field(ModelGraph, Join(_graph))]).ToByteArray();

    private static string NameOf(Field value) => Parse(value.Bytes!).Single(part => part.Number == ValueName).Text;

    // The messages that are opened here hold only whole numbers and runs of bytes.
    private static List<Field> Parse(ByteString message)
    {
        var fields = new List<Field>();
        using CodedInputStream input = message.CreateCodedInput();
        while (!input.IsAtEnd)
        {
            uint tag = input.ReadTag();
            int number = WireFormat.GetTagFieldNumber(tag);
            fields.Add(WireFormat.GetTagWireType(tag) switch
            {
                WireFormat.WireType.LengthDelimited => new Field(number, input.ReadBytes()),
                WireFormat.WireType.Varint => new Field(number, null, input.ReadInt64()),
                _ => throw new InvalidDataException($"The converter wrote the unknown ONNX field {number}."),
            });
        }

        return fields;
    }

    private static ByteString Join(IEnumerable<Field> fields)
    {
        using var stream = new MemoryStream();
        using var output = new CodedOutputStream(stream);
        foreach (Field part in fields)
        {
            if (part.Bytes is null)
            {
                output.WriteTag(part.Number, WireFormat.WireType.Varint);
                output.WriteInt64(part.Integer);
            }
            else
            {
                output.WriteTag(part.Number, WireFormat.WireType.LengthDelimited);
                output.WriteBytes(part.Bytes);
            }
        }

        output.Flush();
        return ByteString.CopyFrom(stream.ToArray());
    }

    private sealed record Field(int Number, ByteString? Bytes, long Integer = 0)
    {
        public string Text => Bytes!.ToStringUtf8();

        public static Field Of(int number, string text) => new(number, ByteString.CopyFromUtf8(text));
    }
}
