using Hsi.ML.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>A transformer bound to a schema: the input's columns, followed by the transformer's.</summary>
internal sealed class RowMapper : IRowToRowMapper
{
    private readonly SpectralTransformerBase _transformer;
    private readonly DataViewSchema.Column _features;
    private readonly IReadOnlyList<OutputColumn> _added;

    public RowMapper(SpectralTransformerBase transformer, DataViewSchema inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        _transformer = transformer;
        _features = transformer.Input.Bind(inputSchema, transformer.Host);
        _added = transformer.DescribeOutputs(inputSchema);

        var schema = new DataViewSchema.Builder();
        schema.AddColumns(inputSchema);
        foreach (OutputColumn column in _added)
            schema.AddColumn(column.Name, column.Type, column.Annotations);
        (InputSchema, OutputSchema) = (inputSchema, schema.ToSchema());
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        [.. dependingColumns.Select(c => c.Index < InputSchema.Count ? c.Index : _features.Index)
            .Distinct()
            .Select(index => InputSchema[index])];

    public DataViewRow GetRow(DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new Row(this, input, activeColumns);
    }

    private sealed class Row : DataViewRow
    {
        private readonly RowMapper _mapper;
        private readonly DataViewRow _input;
        private readonly bool[] _active;
        private readonly Lazy<RowOutput> _output;

        public Row(RowMapper mapper, DataViewRow input, IEnumerable<DataViewSchema.Column> activeColumns)
        {
            (_mapper, _input) = (mapper, input);
            _active = new bool[mapper.OutputSchema.Count];
            foreach (DataViewSchema.Column column in activeColumns)
                _active[column.Index] = true;
            _output = new Lazy<RowOutput>(CreateOutput);
        }

        public override long Position => _input.Position;

        public override long Batch => _input.Batch;

        public override DataViewSchema Schema => _mapper.OutputSchema;

        public override ValueGetter<DataViewRowId> GetIdGetter() => _input.GetIdGetter();

        public override bool IsColumnActive(DataViewSchema.Column column) => _active[column.Index];

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column)
        {
            if (!_active[column.Index])
                throw new InvalidOperationException($"Column '{column.Name}' was not asked for when the row was made.");
            int added = column.Index - _mapper.InputSchema.Count;
            if (added < 0)
                return _input.GetGetter<TValue>(_input.Schema[column.Index]);
            return _mapper._added[added].CreateGetter(_output.Value) as ValueGetter<TValue> ??
                throw new InvalidOperationException($"Column '{column.Name}' is {column.Type}, not {typeof(TValue)}.");
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                _input.Dispose();
            base.Dispose(disposing);
        }

        // The getters of one row share one evaluation, as those of ML.NET's scorers do.
        private RowOutput CreateOutput()
        {
            SpectralTransformerBase transformer = _mapper._transformer;
            var read = new FeatureReader(_input, _input.Schema[_mapper._features.Index]);
            BlockFunction function = transformer.CreateFunction(maximumRows: 1);
            RowMatrix<float> input = new(1, transformer.Input.Size), output = new(1, transformer.OutputSize);
            long evaluatedAt = -1;
            return () =>
            {
                if (evaluatedAt != _input.Position || evaluatedAt < 0)
                {
                    read.CopyTo(input[0]);
                    function(input, output);
                    evaluatedAt = _input.Position;
                }

                return output[0];
            };
        }
    }
}
