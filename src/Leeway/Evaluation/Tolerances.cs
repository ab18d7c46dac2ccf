namespace Leeway.Evaluation;

/// <summary>By how much each constraint may be missed at a point.</summary>
internal static class Tolerances
{
    /// <summary>A value within this many times its noise of a limit cannot be told from it.</summary>
    public const double NoiseWidths = 2;

    /// <summary>A constraint may be missed by at most this share of what the variables change it by.</summary>
    private const double OwnShare = 1e-6;

    /// <summary>Noise of more than this share of what the variables change a row by is a jump, and excuses nothing.</summary>
    private const double MostNoise = 0.1;

    /// <summary>
    /// The band within which each constraint is at its limit: what the user allows; less if the constraint's own scale is small
    /// and the user set no tolerance; and more if the noise is wider.
    /// </summary>
    public static double[] At(NumericProblem problem, Point point, Derivatives slopes, double[] scales)
    {
        var tolerances = new double[problem.Rows];
        for (var row = 1; row < tolerances.Length; row++)
        {
            tolerances[row] = Math.Max(Wanted(problem, point, slopes, scales, row), NoiseWidths * slopes.Noise[row]);
            if (problem.IsEquality[row] && tolerances[row] > point.Allowed[row])
            {
                tolerances[row] = Math.Clamp(MostNoise * slopes.Variation(row, scales), point.Allowed[row], tolerances[row]);
            }
        }

        return tolerances;
    }

    /// <summary>
    /// By how much a result may miss each constraint. A search can aim inside an inequality, so noise never loosens one.
    /// </summary>
    public static double[] Strict(NumericProblem problem, Point point, double[] bands) =>
        [.. bands.Select((band, row) => problem.IsEquality[row] ? band : Math.Min(band, point.Allowed[row]))];

    /// <summary>Whether a point meets every constraint to this share of its tolerance, or to its noise.</summary>
    public static bool AreMet(NumericProblem problem, Point point, Derivatives slopes, double[] scales, double share)
    {
        for (var row = 1; row < problem.Rows; row++)
        {
            var excess = problem.Excess(point, row);
            if (excess > NoiseWidths * slopes.Noise[row] && excess > share * Wanted(problem, point, slopes, scales, row))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The row that is missed by the most tolerances; null if all are met.</summary>
    public static int? Worst(NumericProblem problem, Point point, double[] tolerances)
    {
        (int? Row, double Ratio) worst = (null, 1);
        for (var row = 1; row < tolerances.Length; row++)
        {
            if (problem.Excess(point, row) > worst.Ratio * tolerances[row])
            {
                worst = (row, problem.Excess(point, row) / tolerances[row]);
            }
        }

        return worst.Row;
    }

    private static double Wanted(NumericProblem problem, Point point, Derivatives slopes, double[] scales, int row) =>
        !problem.HasOwnTolerance(row) && slopes.Variation(row, scales) is > 0 and var variation
            ? Math.Min(point.Allowed[row], OwnShare * variation)
            : point.Allowed[row];
}
