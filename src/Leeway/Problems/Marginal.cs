using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace Leeway.Problems;

/// <summary>Turns a coordinate into a scattered value's distance from its nominal one, counted in its width.</summary>
internal static class Marginal
{
    /// <summary>These shapes span coefficients of variation from about 1e-7 to 1e5.</summary>
    private const double LeastShape = 0.05, MostShape = 1e7;

    /// <summary>Below this chance, <c>-log(1 - p)</c> is better found by its series.</summary>
    private const double SeriesLimit = 1e-5;

    /// <summary>
    /// The coordinate of a tolerance is the distance itself, from -1 to 1. That of a distribution is a standard normal value,
    /// which goes to the value of the same rank. The result is NaN if the distribution cannot have this mean.
    /// </summary>
    public static Func<double, double> Of(Spread spread, double nominal) => (spread.Distribution, spread.WidthAt(nominal)) switch
    {
        (_, 0) => _ => 0,
        (null or Distribution.Normal, _) => z => z,
        (Distribution.Uniform, _) => z => Math.Sqrt(3) * SpecialFunctions.Erf(z / Math.Sqrt(2)),
        (Distribution.Gumbel, _) => z => -Math.Sqrt(6) / Math.PI * (Math.Log(Exponential(-z)) + Constants.EulerMascheroni),
        _ when nominal <= 0 => _ => double.NaN,
        (Distribution.Lognormal, var width) => Lognormal(width / nominal),
        (_, var width) => Weibull(width / nominal),
    };

    /// <summary>The chance that a standard normal value is above this one.</summary>
    public static double Above(double z) => SpecialFunctions.Erfc(z / Math.Sqrt(2)) / 2;

    /// <summary>The standard exponential value of the same rank.</summary>
    private static double Exponential(double z) =>
        Above(-z) is < SeriesLimit and var below ? below * (1 + (below / 2)) : -Math.Log(Above(z));

    private static Func<double, double> Lognormal(double variation)
    {
        var deviation = Math.Sqrt(Math.Log(1 + (variation * variation)));
        return z => (Math.Exp(deviation * (z - (deviation / 2))) - 1) / variation;
    }

    private static Func<double, double> Weibull(double variation)
    {
        double Excess(double logShape) => SpecialFunctions.GammaLn(1 + (2 / Math.Exp(logShape)))
            - (2 * SpecialFunctions.GammaLn(1 + (1 / Math.Exp(logShape)))) - Math.Log(1 + (variation * variation));
        var shape = Bisection.TryFindRoot(Excess, Math.Log(LeastShape), Math.Log(MostShape), 1e-12, 100, out var root)
            ? Math.Exp(root)
            : Math.PI / Math.Sqrt(6) / variation;
        var mean = SpecialFunctions.Gamma(1 + (1 / shape));
        return z => ((Math.Pow(Exponential(z), 1 / shape) / mean) - 1) / variation;
    }
}
