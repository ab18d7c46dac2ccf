using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>How one listed variable changes one row, as a curve through the changes that were measured.</summary>
internal static class EffectCurve
{
    /// <summary>Powers beyond this come from noise, or from a curve that is about to turn.</summary>
    private const double MostPower = 6;

    private const int Bisections = 30;

    /// <summary>
    /// Added to the normal equations of a fit, as a share of their diagonal, so that alike properties share a slope.
    /// </summary>
    private const double Ridge = 1e-8;

    /// <summary>The change for each position, and whether it is straight in the variable's values.</summary>
    /// <param name="variable">What moves.</param>
    /// <param name="centre">The position at which the change is 0.</param>
    /// <param name="samples">Other positions, with their changes.</param>
    /// <param name="isLogarithm">Whether the row is a logarithm, which a power of the variable changes by a logarithm.</param>
    public static (Func<double, double> At, bool IsStraight) Through(
        ListedVariable variable, double centre, (double Position, double Change)[] samples, bool isLogarithm)
    {
        if (Array.TrueForAll(samples, sample => sample.Change == 0))
        {
            return (_ => 0, true);
        }

        var (curve, isStraight) = variable is ListedRow
            ? OfRows(variable, centre, samples, isLogarithm)
            : OfNumbers(variable, centre, samples, isLogarithm);
        return (position => Array.FindIndex(samples, sample => sample.Position == position) is >= 0 and var k
            ? samples[k].Change
            : curve(position), isStraight);
    }

    /// <summary>The Box-Cox transform, which passes smoothly from powers through the logarithm to reciprocals.</summary>
    private static double Powered(double ratio, double power) =>
        Math.Abs(power) < 1e-6 ? Math.Log(ratio) : (Math.Pow(ratio, power) - 1) / power;

    /// <summary>A power of the value if one fits, as it mostly does in sizing, and otherwise a parabola.</summary>
    private static (Func<double, double>, bool) OfNumbers(
        ListedVariable variable, double centre, (double Position, double Change)[] samples, bool isLogarithm)
    {
        var (origin, (first, change)) = (variable.Value(centre, 0), samples[0]);
        double Ratio(double position) => variable.Value(position, 0) / origin;
        double Offset(double position) => variable.Value(position, 0) - origin;
        Func<double, double> OfPower(double power) => position =>
            change * Powered(Ratio(position), power) / Powered(Ratio(first), power);
        var isPositive = origin > 0 && Array.TrueForAll(samples, sample => Ratio(sample.Position) > 0);
        if (samples is not [_, var (second, other)])
        {
            return (isPositive && isLogarithm ? OfPower(0) : position => change * Offset(position) / Offset(first), true);
        }

        double Miss(double power) => (change * Powered(Ratio(second), power)) - (other * Powered(Ratio(first), power));
        var slope = change / Offset(first);
        var bend = ((other / Offset(second)) - slope) / (Offset(second) - Offset(first));
        var isStraight = Math.Abs(bend * Offset(first)) <= 1e-4 * Math.Abs(slope);
        if (isStraight || !isPositive || !(Miss(-MostPower) * Miss(MostPower) < 0))
        {
            return (position => Offset(position) * (slope + (isStraight ? 0 : bend * (Offset(position) - Offset(first)))),
                isStraight);
        }

        var (low, high, sign) = (-MostPower, MostPower, Math.Sign(Miss(-MostPower)));
        for (var k = 0; k < Bisections; k++)
        {
            var middle = (low + high) / 2;
            (low, high) = Math.Sign(Miss(middle)) == sign ? (middle, high) : (low, middle);
        }

        return (OfPower((low + high) / 2), false);
    }

    /// <summary>A least-squares plane in the properties, their logarithms or their reciprocals, whichever fits best.</summary>
    private static (Func<double, double>, bool) OfRows(
        ListedVariable variable, double centre, (double Position, double Change)[] samples, bool isLogarithm)
    {
        var count = variable.Columns.Length;
        var isPositive = Enumerable.Range(0, count)
            .Select(k => Enumerable.Range(0, (int)variable.Count).All(row => variable.Value(row, k) > 0)).ToArray();
        (Func<double, double> Curve, double Power, double Error) Fit(double power)
        {
            double[] Features(double row) => [.. Enumerable.Range(0, count).Select(k => isPositive[k]
                ? Powered(variable.Value(row, k) / variable.Value(centre, k), power)
                : variable.Value(row, k) - variable.Value(centre, k))];
            var (normal, right) = (new Matrix(count, count), new double[count]);
            foreach (var (row, change) in samples)
            {
                var features = Features(row);
                normal.AddOuter(1, features, features);
                Vectors.AddScaled(right, change, features);
            }

            for (var k = 0; k < count; k++)
            {
                normal[k, k] = normal[k, k] > 0 ? (1 + Ridge) * normal[k, k] : 1;
            }

            var slopes = Cholesky.Of(normal)?.Solve(right) ?? new double[count];
            double Curve(double row) => Vectors.Dot(slopes, Features(row));
            return (Curve, power, samples.Sum(sample => Math.Abs(Curve(sample.Position) - sample.Change)));
        }

        // The first is the likeliest, and another must fit clearly better.
        var negligible = 1e-5 * samples.Sum(sample => Math.Abs(sample.Change));
        var best = (isLogarithm ? [0, 1, -1] : new double[] { 1, -1, 0 }).Select(Fit)
            .Aggregate((kept, next) => next.Error < kept.Error - negligible ? next : kept);
        return (best.Curve, best.Power == 1 && best.Error <= negligible);
    }
}
