namespace Leeway.Methods.VariableMetric;

/// <summary>
/// The one-dimensional minimum along a direction, from values alone. As in Logan's program (appendix A), the step is
/// lengthened or shortened by a factor until the minimum is bracketed. Parabolas then close in on it.
/// </summary>
internal static class VectorSearch
{
    /// <summary>The program's ALPHA and BETA.</summary>
    private const double Growth = 3, Shrinkage = 0.25;

    /// <summary>Enough to shorten a step to 1e-15 of itself, and to settle any smooth minimum.</summary>
    private const int MostCuts = 25, MostParabolas = 12;

    /// <summary>The step to the lowest value found; 0 if nothing is lower than the start.</summary>
    /// <param name="value">The function; infinite where it fails.</param>
    /// <param name="first">The first step to try.</param>
    /// <param name="range">The shortest step worth trying, and the longest allowed.</param>
    /// <param name="precision">The share of the step to which the minimum is located.</param>
    public static double Minimise(Func<double, double> value, double first, (double Least, double Most) range, double precision)
    {
        LineSample At(double step) => new(step, value(step));
        var (low, best) = (At(0), At(Math.Min(first, range.Most)));
        var high = best;
        for (var cut = 0; !(best.Value < low.Value); cut++)
        {
            if (cut == MostCuts || best.Step * Shrinkage < range.Least)
            {
                return 0;
            }

            (high, best) = (best, At(best.Step * Shrinkage));
        }

        while (high.Step == best.Step)
        {
            if (best.Step >= range.Most)
            {
                return best.Step;
            }

            high = At(Math.Min(best.Step * Growth, range.Most));
            (low, best) = high.Value < best.Value ? (best, high) : (low, best);
        }

        for (var k = 0; k < MostParabolas && Vertex(low, best, high) is var step
            && Math.Abs(step - best.Step) > precision * best.Step; k++)
        {
            var next = At(step);
            (low, best, high) = (next.Value < best.Value, step < best.Step) switch
            {
                (true, true) => (low, next, best),
                (true, false) => (best, next, high),
                (false, true) => (next, best, high),
                _ => (low, best, next),
            };
        }

        return best.Step;
    }

    /// <summary>The lowest point of the parabola. A bracket that ends on a failure has its long side cut instead.</summary>
    private static double Vertex(LineSample low, LineSample best, LineSample high)
    {
        var (left, right) = (best.Step - low.Step, high.Step - best.Step);
        var (fall, rise) = (right * (low.Value - best.Value), left * (high.Value - best.Value));
        var shift = ((right * fall) - (left * rise)) / (2 * (fall + rise));
        return double.IsFinite(shift) ? best.Step + shift : best.Step + (Shrinkage * (right > left ? right : -left));
    }

    private readonly record struct LineSample(double Step, double Value);
}
