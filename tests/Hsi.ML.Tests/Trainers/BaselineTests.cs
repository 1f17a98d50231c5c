using Hsi.ML.Tests.Support;
using Microsoft.ML;

namespace Hsi.ML.Tests.Trainers;

public sealed class BaselineTests
{
    [Fact]
    public void BothBaselinesFollowTheirFormulas()
    {
        var random = new Random(1);
        Spectra rows = Spectra.Draw(200, 4, label =>
            Enumerable.Range(0, 5).Select(band => 3 + label + (band == label ? 1 : 0) + random.NextNormal()));
        double[][] means = [.. Enumerable.Range(0, 4).Select(label => Enumerable.Range(0, 5)
            .Select(band => rows.Rows.Where((_, i) => rows.Labels[i] == label).Average(row => (double)row[band]))
            .ToArray())];
        uint[] Nearest(Func<float[], double[], double> cost) =>
            [.. rows.Rows.Select(row => (uint)Enumerable.Range(0, 4).MinBy(label => cost(row, means[label])) + 1)];

        var trainers = new MLContext(0).MulticlassClassification.Trainers;
        var distance = trainers.MinimumDistance().Fit(rows);

        Assert.All(means[2], (value, band) => Assert.Equal(value, distance.Model.GetMean(2)[band], 1e-5));
        Assert.Equal(Nearest((x, m) => x.Zip(m, (a, b) => (a - b) * (a - b)).Sum()), distance.Predict(rows));
        Assert.Equal(
            Nearest((x, m) => -x.Zip(m, (a, b) => a * b).Sum() / Math.Sqrt(m.Sum(b => b * b))),
            trainers.SpectralAngle().Fit(rows).Predict(rows));
    }
}
