using CsCheck;

namespace Leeway;

/// <summary>Property tests that try the same cases on every run. CsCheck's own seed fixes the first case alone.</summary>
internal static class Seeded
{
    /// <summary>Each case that fails is named.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> assert)
    {
        var random = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, count).Select(index => cases.Generate(random, null, out _)).ToList(), assert);
    }

    public static void ForAll<T>(this Gen<T> cases, int count, Func<T, bool> holds) =>
        cases.ForAll(count, item => Assert.True(holds(item)));

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> cases, int count, Action<T1, T2> assert) =>
        cases.ForAll(count, item => assert(item.Item1, item.Item2));

    public static void ForAll<T1, T2>(this Gen<(T1, T2)> cases, int count, Func<T1, T2, bool> holds) =>
        cases.ForAll(count, item => holds(item.Item1, item.Item2));

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, int count, Action<T1, T2, T3> assert) =>
        cases.ForAll(count, item => assert(item.Item1, item.Item2, item.Item3));

    public static void ForAll<T1, T2, T3>(this Gen<(T1, T2, T3)> cases, int count, Func<T1, T2, T3, bool> holds) =>
        cases.ForAll(count, item => holds(item.Item1, item.Item2, item.Item3));

    public static void ForAll<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, int count, Action<T1, T2, T3, T4> assert) =>
        cases.ForAll(count, item => assert(item.Item1, item.Item2, item.Item3, item.Item4));

    public static void ForAll<T1, T2, T3, T4>(this Gen<(T1, T2, T3, T4)> cases, int count, Func<T1, T2, T3, T4, bool> holds) =>
        cases.ForAll(count, item => holds(item.Item1, item.Item2, item.Item3, item.Item4));
}
