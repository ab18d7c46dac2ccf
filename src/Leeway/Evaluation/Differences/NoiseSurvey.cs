using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>
/// Measures a model's noise from a table of differences along a short line (Hamming's idea, as in Moré and Wild,
/// SIAM J. Sci. Comput. 33, 2011): a smooth output leaves nothing in the third differences, and noise does.
/// </summary>
internal static class NoiseSurvey
{
    private const int Points = 7;

    /// <summary>As a share of the scales: its cube, the trace of a smooth output, is near the rounding of a double.</summary>
    private const double Spacing = 2e-5;

    /// <summary>
    /// A third difference of independent errors is the square root of 1 + 9 + 9 + 1 times as large as they are.
    /// </summary>
    private const double Amplification = 4.47;

    /// <summary>The noise recorded is this many standard deviations, so that it bounds most errors.</summary>
    private const double Deviations = 2.5;

    /// <summary>Only a level this many times the one assumed is worth new differences.</summary>
    private const double Surprise = 5;

    /// <summary>A surprise is checked at four more points, which end this many spacings out.</summary>
    private const int Beyond = 40;

    /// <summary>
    /// Noise is hardly ever this much weaker a little further on. The trace of a crease that the line crossed is.
    /// </summary>
    private const double Crease = 1e-4;

    /// <summary>Returns whether any output is much noisier than was assumed.</summary>
    /// <param name="site">Where.</param>
    /// <param name="assumed">The noise assumed so far for each output.</param>
    public static bool Run(ModelSite site, double[] assumed)
    {
        // The design itself is left out: a search often stalls on a kink, which would pass for noise.
        var slant = site.Slant(Spacing, new SeededGenerator(1), reach: Beyond);
        var answers = site.Probe([.. Enumerable.Range(1, Points).Select(k => site.Shifted(slant, k))]);
        var further = new Lazy<ModelAnswer[]>(() =>
            site.Probe([.. Enumerable.Range(Beyond - 3, 4).Select(k => site.Shifted(slant, k))]));
        var surprised = false;
        foreach (var output in site.Runner.UsedOutputs)
        {
            var values = Values(answers, output);
            var level = Deviations * Deviation(values);
            var expected = values.Where(double.IsFinite)
                .Select(value => site.Runner.Noise.At(output, value))
                .Append(assumed[output])
                .Max();
            if (level > Surprise * expected && Array.TrueForAll(further.Value, answer => answer.Failure is null)
                && Deviations * Deviation(Values(further.Value, output)) is var there && there < Crease * level)
            {
                level = there;
            }

            if (level > Surprise * expected || site.Runner.Noise.WasMeasured(output))
            {
                site.Runner.Noise.Record(output, level, site.Centre.Outputs[output]);
                surprised |= level > Surprise * expected;
            }
        }

        return surprised;
    }

    private static double[] Values(ModelAnswer[] answers, int output) =>
        Array.ConvertAll(answers, answer => answer.Failure is null ? answer.Outputs[output] : double.NaN);

    /// <summary>
    /// The standard deviation of the noise. Differences that keep one sign come from a sharp bend, and count for nothing.
    /// </summary>
    private static double Deviation(double[] table)
    {
        for (var order = 0; order < 3; order++)
        {
            table = [.. table.Zip(table.Skip(1), (before, after) => after - before)];
        }

        table = Array.FindAll(table, double.IsFinite);
        var isSmooth = table.Length != 1
            && (Array.TrueForAll(table, entry => entry > 0) || Array.TrueForAll(table, entry => entry < 0));
        return isSmooth ? 0 : Vectors.Norm(table) / Math.Sqrt(table.Length) / Amplification;
    }
}
