using CsCheck;
using Xunit.Sdk;

namespace Hsi.ML.Tests.Support;

public static class Seeded
{
    /// <summary>Checks a property on the same draws every run. CsCheck's own seed fixes only the first draw.</summary>
    public static void ForAll<T>(this Gen<T> generator, Action<T> assert, int count = 100)
    {
        var source = new PCG(1, 2009);
        for (int draw = 0; draw < count; draw++)
        {
            T value = generator.Generate(source, null, out _);
            try
            {
                assert(value);
            }
            catch (Exception error)
            {
                throw new XunitException($"Draw {draw} failed: {Check.Print(value)}", error);
            }
        }
    }

    public static double NextNormal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
}
