using Microsoft.ML;

namespace Hsi.ML.Plugin;

/// <summary>Returns all the rows, with features from stages that were fitted without some groups.</summary>
internal delegate IDataView PrepareWithout(IReadOnlySet<string> groups);

/// <summary>A trainer that can keep its held-out groups from the stages ahead of it, too.</summary>
internal interface IRefittingTrainer
{
    ITransformer Fit(IDataView input, PrepareWithout prepare);
}
