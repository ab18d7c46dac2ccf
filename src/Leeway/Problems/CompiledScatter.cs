using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>A variable or parameter that scatters.</summary>
internal sealed record ScatteredValue(string Name, int Column, Spread Spread);

/// <summary>
/// A problem's scatter, with every name resolved. A <em>scenario</em> gives each value's distance from its nominal one,
/// counted in its tolerance or its standard deviation.
/// </summary>
/// <param name="Values">By ascending column.</param>
/// <param name="Correlation">Of the random values; null if they are independent.</param>
/// <param name="Chances">For each constraint, the most chance of failure that it allows, if it has a reliability.</param>
internal sealed record CompiledScatter(ScatteredValue[] Values, Cholesky? Correlation, double?[] Chances)
{
    /// <summary>Sampling gives up on a failure that is rarer than this.</summary>
    public const double LeastChance = 1e-9;

    /// <summary>The search for a worst case is dense, and a sample's cost grows with the count.</summary>
    public const int MostValues = 200;

    /// <summary>The indices of the values that have tolerances.</summary>
    public int[] Tolerances { get; } = Vectors.Where(Values.Length, k => Values[k].Spread.Distribution is null);

    /// <summary>The indices of those that have distributions.</summary>
    public int[] Random { get; } = Vectors.Where(Values.Length, k => Values[k].Spread.Distribution is not null);

    /// <summary>Whether it asks more of a design than the nominal values do.</summary>
    public bool IsDemanding => Tolerances.Length > 0 || Chances.Any(chance => chance is not null);

    /// <summary>Null if nothing scatters.</summary>
    /// <exception cref="ProblemException">A name is unknown, or a statement does not suit what it names.</exception>
    public static CompiledScatter? Of(Catalogue whole, CompiledProblem problem)
    {
        var values = Resolve(whole, problem);
        List<string> random = [.. values.Where(value => value.Spread.Distribution is not null).Select(value => value.Name)];
        var chances = ChancesOf(whole, problem, random.Count > 0);
        var correlation = CorrelationOf(whole, random);
        return values.Length == 0 ? null : new(values, correlation, chances);
    }

    /// <summary>The same, with the spreads of some values multiplied by a factor.</summary>
    public CompiledScatter Scaled(Func<int, bool> isChosen, double factor) => this with
    {
        Values = [.. Values.Select((value, k) => isChosen(k) ? value with { Spread = value.Spread.Scaled(factor) } : value)],
    };

    private static ScatteredValue[] Resolve(Catalogue whole, CompiledProblem problem)
    {
        var names = Enumerable.Range(0, whole.Spreads.Count == 0 ? 0 : problem.InputCount).Select(problem.InputName).ToList();
        Dictionary<int, ScatteredValue> found = [];
        foreach (var (name, spread, place) in whole.Spreads)
        {
            var columns = Vectors.Where(names.Count, k => names[k] == name || Names.WithoutIndices(names[k]) == name);
            if (columns.Length == 0)
            {
                var hint = Spelling.Nearest(name, names.Select(Names.WithoutIndices).Distinct()) is { } near
                    ? $"did you mean '{near}'?"
                    : "only those can scatter";
                throw new ProblemException(place, $"there is no variable or parameter '{name}'; {hint}");
            }

            foreach (var column in columns)
            {
                var fault = !found.TryAdd(column, new(names[column], column, spread)) ? "already has its scatter"
                    : found.Count > MostValues ? Invariant($"is one too many: up to {MostValues} values may scatter")
                    : FaultOf(problem, column, spread);
                if (fault is not null)
                {
                    throw new ProblemException(place, $"'{names[column]}' {fault}");
                }
            }
        }

        return [.. found.Values.OrderBy(value => value.Column)];
    }

    private static string? FaultOf(CompiledProblem problem, int column, Spread spread)
    {
        var variable = problem.Variables.ElementAtOrDefault(column);
        var parameter = variable is null ? problem.Parameters[column - problem.Variables.Count] : null;
        var isPositive = spread.Distribution is Distribution.Lognormal or Distribution.Weibull;
        return variable?.IsFraction == true ? "is a fraction of a mixture, which cannot scatter"
            : parameter?.IsStructural == true ? "sets a size, a range or a bound, so it cannot scatter"
            : isPositive && (variable?.Start ?? parameter!.Value) <= 0 ? "must be above 0 to have this distribution"
            : spread.IsRelative && parameter?.Value == 0 ? "is 0, so a share of it is no spread; give a number"
            : null;
    }

    private static double?[] ChancesOf(Catalogue whole, CompiledProblem problem, bool hasDistributions)
    {
        var chances = new double?[problem.ConstraintNames.Count];
        var first = 0;
        foreach (var constraint in whole.Reliabilities.Count == 0 ? [] : whole.Constraints)
        {
            var count = constraint.Each?.Count ?? 1;
            if (count > 0 && whole.Reliabilities.TryGetValue(constraint.Name, out var wanted))
            {
                if (!hasDistributions || problem.Sides.First(side => side.Constraint == first).Relation == Relation.EqualTo)
                {
                    throw new ProblemException(wanted.Place, hasDistributions
                        ? "an equality holds only at the nominal values; state it as a range to give it a reliability"
                        : "a reliability needs a value with an 'sd' or a 'cov' in [scatter]");
                }

                Array.Fill(chances, 1 - wanted.Probability, first, count);
            }

            first += count;
        }

        return chances;
    }

    private static Cholesky? CorrelationOf(Catalogue whole, List<string> random)
    {
        var matrix = Matrix.Identity(random.Count);
        foreach (var (first, second, correlation, place) in whole.Correlations)
        {
            var (a, b) = (random.IndexOf(first), random.IndexOf(second));
            var fault = Math.Min(a, b) < 0 ? $"'{(a < 0 ? first : second)}' is not one value with an 'sd' or a 'cov' in [scatter]"
                : a == b || (matrix[a, b] != 0 && matrix[a, b] != correlation) ? $"'{first}' already has another with '{second}'"
                : null;
            if (fault is not null)
            {
                throw new ProblemException(place, fault);
            }

            matrix[a, b] = matrix[b, a] = correlation;
        }

        return whole.Correlations is not [.., var last] ? null
            : Cholesky.Of(matrix) ?? throw new ProblemException(last.Place, "these correlations contradict each other");
    }
}
