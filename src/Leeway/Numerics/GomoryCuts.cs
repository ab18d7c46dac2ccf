namespace Leeway.Numerics;

/// <summary>
/// Gomory's mixed-integer cuts: rows that every solution in whole numbers meets, and that the optimum of the relaxation breaks.
/// They close most of the gap that fixed charges leave. A cut that rounding could spoil is dropped.
/// </summary>
internal static class GomoryCuts
{
    /// <summary>Later rounds gain little, and their cuts are ever more dense and less accurate.</summary>
    private const int MostRounds = 25, MostPerRound = 60;

    /// <summary>A cut's entries are divided by the distance from a whole number, so that must not be small.</summary>
    private const double LeastFraction = 0.02;

    /// <summary>
    /// As shares of a cut's largest entry: the least entry, one that is only rounding, and the slack that it is given.
    /// </summary>
    private const double LeastEntry = 1e-5, Negligible = 1e-11, Slack = 1e-8;

    /// <summary>The program with cuts added, solved; null if it has no optimum.</summary>
    public static DualSimplex? Tighten(DualSimplex simplex, bool[] isWhole, Func<double, bool> mayGoOn)
    {
        var kept = simplex.Rows.Rows;
        var solved = simplex.Solve(double.PositiveInfinity) == SimplexOutcome.Optimal ? simplex : null;
        for (var round = 0; round < MostRounds && solved is { } last && mayGoOn(last.Work); round++)
        {
            bool IsFractional(int j) =>
                j < isWhole.Length && isWhole[j] && Math.Abs(last.Values[j] - Math.Round(last.Values[j])) > LeastFraction;
            var cuts = last.Basis(IsFractional).Select(row => CutFrom(last, isWhole, row.Variable, row.Terms))
                .OfType<(double[] Normal, double Least)>()
                .OrderBy(cut => (Vectors.Dot(cut.Normal, last.Values) - cut.Least) / Vectors.Norm(cut.Normal))
                .Take(MostPerRound).ToList();
            var next = last.WithCuts(kept, cuts);
            if (cuts.Count == 0 || next.Solve(double.PositiveInfinity) != SimplexOutcome.Optimal)
            {
                break;
            }

            solved = next;
        }

        return solved?.WithCuts(kept, []);
    }

    private static (double[], double)? CutFrom(DualSimplex simplex, bool[] isWhole, int basic,
        (int Variable, double Slope)[] terms)
    {
        // Each nonbasic variable is counted from its bound as t ≥ 0. The row is basic + Σ a t = value, the cut Σ weight t ≥ 1.
        var (fraction, normal, least) =
            (simplex.Values[basic] - Math.Floor(simplex.Values[basic]), new double[isWhole.Length], 1.0);
        foreach (var (j, slope) in terms.Where(term =>
            Math.Abs(term.Slope) > Negligible && simplex.Lower[term.Variable] < simplex.Upper[term.Variable]))
        {
            var sign = simplex.Values[j] == simplex.Lower[j] ? 1 : simplex.Values[j] == simplex.Upper[j] ? -1 : 0;
            if (sign == 0)
            {
                return null;
            }

            var a = -sign * slope;
            a = j < isWhole.Length && isWhole[j] && a - Math.Floor(a) is var part ? (part <= fraction ? part : part - 1) : a;
            var weight = sign * (a > 0 ? a / fraction : -a / (1 - fraction));
            least += weight * simplex.Values[j];
            if (j < normal.Length)
            {
                normal[j] += weight;
            }
            else
            {
                Vectors.AddScaled(normal, weight, simplex.Rows.Row(j - normal.Length));
            }
        }

        // A tiny entry is replaced by the most that it could add.
        var largest = Vectors.Largest(normal);
        foreach (var j in Vectors.Where(normal.Length, j => Math.Abs(normal[j]) < LeastEntry * largest))
        {
            least -= Math.Abs(normal[j]) < Negligible * largest
                ? 0
                : normal[j] * (normal[j] > 0 ? simplex.Upper[j] : simplex.Lower[j]);
            normal[j] = 0;
        }

        Vectors.Scale(normal, 1 / largest);
        return largest > 0 && double.IsFinite(least) ? (normal, (least / largest) - (Slack * (1 + Math.Abs(least / largest))))
            : null;
    }
}
