using System.Numerics;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// Keeps an ionised gas neutral. RP-1311 treats the electron as one more element. Here its potential is solved for at each
/// evaluation and eliminated, so the solver sees only the real elements, and the charges cancel however rare the ions are.
/// </summary>
internal sealed class ChargeBalance
{
    /// <summary>In the electron's potential over RT.</summary>
    private const double Tolerance = 1e-13;

    /// <summary>One step is exact if every ion has a single charge, and a few serve otherwise.</summary>
    private const int MostSteps = 10;

    private readonly (int At, double Charge)[] ions;

    /// <summary>For each element and then for H/RT, its covariance with the charge over the variance of the charge.</summary>
    private readonly double[] regression;

    private ChargeBalance((int, double)[] ions, int width) => (this.ions, regression) = (ions, new double[width]);

    /// <summary>Null if none of the gases is charged.</summary>
    public static ChargeBalance? Of(ProductTable gases) => Array.Exists(gases.Products, gas => gas.Charge != 0)
        ? new([.. gases.Products.Select((gas, at) => (at, gas.Charge)).Where(ion => ion.Charge != 0)], gases.Atoms.Length + 1)
        : null;

    /// <summary>Shifts the logarithms of the ions' partial pressures until their charges cancel.</summary>
    public void Neutralise(Span<double> logs)
    {
        for (var (steps, step) = (0, 1.0); steps < MostSteps && Math.Abs(step) > Tolerance; steps++)
        {
            var (positive, negative) = (Total(logs, 1), Total(logs, -1));
            step = (negative.Log - positive.Log) / (positive.Slope + negative.Slope);
            foreach (var (at, charge) in ions)
            {
                logs[at] += charge * step;
            }
        }
    }

    /// <summary>Takes from the covariance of the gas's contents the part that neutrality forbids: a Schur complement.</summary>
    public void Reduce(ReadOnlySpan<double> fractions, Vector<double>[][] contents, double[] covariance)
    {
        var (variance, width) = (0.0, regression.Length);
        Array.Clear(regression);
        foreach (var (at, charge) in ions)
        {
            variance += fractions[at] * charge * charge;
            for (var i = 0; i < width; i++)
            {
                regression[i] += fractions[at] * charge * contents[i].Numbers()[at];
            }
        }

        for (var i = 0; i < width; i++)
        {
            regression[i] /= variance;
        }

        for (var k = 0; k < covariance.Length; k++)
        {
            covariance[k] -= variance * regression[k / width] * regression[k % width];
        }
    }

    /// <summary>Adds to each ion's growth over a step the part that comes from the electron's potential.</summary>
    public void AddGrowth(ReadOnlySpan<double> step, Span<double> growth)
    {
        var shift = 0.0;
        for (var i = 0; i < regression.Length; i++)
        {
            shift -= regression[i] * step[i];
        }

        foreach (var (at, charge) in ions)
        {
            growth[at] += charge * shift;
        }
    }

    /// <summary>The logarithm of all the charge of one sign, and the size of its slope by the electron's potential.</summary>
    private (double Log, double Slope) Total(ReadOnlySpan<double> logs, int sign)
    {
        var (peak, sum, moment) = (double.NegativeInfinity, 0.0, 0.0);
        foreach (var (at, charge) in ions)
        {
            peak = sign * charge > 0 ? Math.Max(peak, logs[at]) : peak;
        }

        foreach (var (at, charge) in ions)
        {
            var share = sign * charge > 0 ? sign * charge * Math.Exp(logs[at] - peak) : 0;
            (sum, moment) = (sum + share, moment + sign * charge * share);
        }

        return (peak + Math.Log(sum), moment / sum);
    }
}
