using Microsoft.ML;
using Microsoft.ML.Data;

namespace Hsi.ML.Plugin;

/// <summary>The input's columns, followed by columns that all read one output computed from some of them.</summary>
internal sealed class RowMapper : IRowToRowMapper
{
    private readonly IReadOnlyList<DataViewSchema.Column> _sources;
    private readonly IReadOnlyList<OutputColumn> _added;
    private readonly Func<DataViewRow, RowOutput> _createOutput;

    public RowMapper(
        DataViewSchema inputSchema,
        IReadOnlyList<DataViewSchema.Column> sources,
        IReadOnlyList<OutputColumn> added,
        Func<DataViewRow, RowOutput> createOutput)
    {
        _sources = sources;
        _added = added;
        _createOutput = createOutput;
        var schema = new DataViewSchema.Builder();
        schema.AddColumns(inputSchema);
        foreach (OutputColumn column in _added)
            schema.AddColumn(column.Name, column.Type, column.Annotations);
        (InputSchema, OutputSchema) = (inputSchema, schema.ToSchema());
    }

    public DataViewSchema InputSchema { get; }

    public DataViewSchema OutputSchema { get; }

    public IEnumerable<DataViewSchema.Column> GetDependencies(IEnumerable<DataViewSchema.Column> dependingColumns) =>
        [.. dependingColumns
            .SelectMany(column => column.Index < InputSchema.Count ? [InputSchema[column.Index]] : _sources)
            .DistinctBy(column => column.Index)];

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
            _mapper = mapper;
            _input = input;
            _active = new bool[mapper.OutputSchema.Count];
            foreach (DataViewSchema.Column column in activeColumns)
                _active[column.Index] = true;
            _output = new Lazy<RowOutput>(() => mapper._createOutput(input));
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
    }
}
