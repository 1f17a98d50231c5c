using Hsi.ML.Numerics;
using Hsi.ML.Trainers;

namespace Hsi.ML.Tests.Trainers;

public sealed class WinnerSearchTests
{
    [Theory]
    [InlineData(2, 1, false)]
    [InlineData(7, 3, true)]
    [InlineData(32, 40, false)]
    [InlineData(80, 37, false)]
    [InlineData(80, 5, true)]
    [InlineData(131, 70, false)]
    public void WinnersAreThoseOfMeasuringEveryDistanceWhileEverythingMoves(int count, int features, bool hasTies)
    {
        var random = new Random(count + features);
        RowMatrix<float> prototypes = new(count, features), relevances = new(1, features), sample = new(1, features);
        for (int prototype = 0; prototype < count; prototype++)
            Draw(prototypes[prototype]);
        var search = new WinnerSearch(prototypes, relevances);
        float[] distances = new float[count];

        // Enough steps for the leading features to be chosen anew.
        for (int step = 0; step < 3200; step++)
        {
            Draw(sample[0]);
            foreach (ref float relevance in relevances[0])
                relevance = hasTies ? random.Next(3) : MathF.Pow(random.NextSingle(), 6);
            int size = random.Next(1, Math.Min(count, 12)), first = random.Next(count - size + 1);
            float[] handicaps = new float[size];
            if (step % 3 == 1)
                Draw(handicaps);
            int? chosen = step % 3 == 2 ? first + random.Next(size) : null;

            Winners found = search.Find(sample, first, handicaps, chosen);

            WeightedDistances.Compute(sample, relevances, prototypes, distances);
            int[] inClass = [.. Enumerable.Range(first, size)];
            int own = chosen ?? inClass.MinBy(prototype => distances[prototype] + handicaps[prototype - first]);
            int rival = Enumerable.Range(0, count).Except(inClass).MinBy(prototype => distances[prototype]);
            float nearest = inClass.Min(prototype => distances[prototype]);
            Assert.Equal(new Winners(own, distances[own], nearest, rival, distances[rival]), found);

            Draw(prototypes[rival]);
            search.Follow(rival);
        }

        void Draw(Span<float> values)
        {
            foreach (ref float value in values)
                value = hasTies ? random.Next(2) : random.NextSingle();
        }
    }

    [Fact]
    public void ALoneClassHasItsRivalAtInfinity()
    {
        var prototypes = RowMatrix<float>.FromRows([[0], [2], [5]], 1);
        var search = new WinnerSearch(prototypes, RowMatrix<float>.FromRows([[1]], 1));

        Winners found = search.Find(RowMatrix<float>.FromRows([[3]], 1), 0, [0, 0, 0]);

        Assert.Equal((1, 1f, float.PositiveInfinity), (found.Own, found.OwnDistance, found.RivalDistance));
    }
}
