using CsCheck;

namespace Leeway.Tests.Formulas;

internal static class Seeded
{
    /// <summary>The same cases on every run, each of which is named if it fails.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, count).Select(index => cases.Generate(random, null, out _)).ToList(), assert);
    }
}
