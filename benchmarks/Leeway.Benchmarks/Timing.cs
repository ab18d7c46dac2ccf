using System.Diagnostics;
using System.Globalization;
using System.Runtime;

namespace Leeway.Benchmarks;

/// <summary>
/// Times code in a way that peers in other languages can match: warm up, then take the best of several batches.
/// </summary>
internal static class Timing
{
    private const int Batches = 9;

    private const int MostWarmUps = 20;

    /// <summary>Long enough for the runtime to begin recompiling hot code with full optimisation.</summary>
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(0.6);

    private static readonly TimeSpan BatchLength = TimeSpan.FromSeconds(0.03);

    /// <summary>Seconds for one call.</summary>
    public static double Of(Action work)
    {
        var first = Repeat(work, WarmUp);
        if (first > WarmUp.TotalSeconds)
        {
            return Math.Min(first, Repeat(work, BatchLength));
        }

        // The code is warm once the runtime has stopped recompiling it.
        for (var (count, compiled) = (0, -1L); count < MostWarmUps && compiled != JitInfo.GetCompiledMethodCount(); count++)
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Repeat(work, WarmUp);
        }

        return Enumerable.Range(0, Batches).Min(_ => Repeat(work, BatchLength));
    }

    /// <summary>A figure to two digits, which is as far as timings repeat.</summary>
    public static string Round(double figure) =>
        double.Parse(figure.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("#,0.#####", CultureInfo.InvariantCulture);

    private static double Repeat(Action work, TimeSpan length)
    {
        var (clock, calls) = (Stopwatch.StartNew(), 0);
        do
        {
            work();
            calls++;
        }
        while (clock.Elapsed < length);

        return clock.Elapsed.TotalSeconds / calls;
    }
}
