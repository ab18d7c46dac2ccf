using System.Collections.ObjectModel;
using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Analysis.Conflicts;

/// <summary>The variables that an unbounded objective carries away.</summary>
internal static class Runaways
{
    /// <summary>A variable that has gone this many times its start (or 1), with no bound ahead, has run away.</summary>
    private const double Far = 1e6;

    /// <summary>No design gains this many times the objective's first size, this many times its start (or 1) away.</summary>
    private const double Deep = 1e9;

    public static IReadOnlyDictionary<string, int> None => ReadOnlyDictionary<string, int>.Empty;

    /// <summary>For each, 1 if it rises without limit and -1 if it falls. Empty if the objective has a pole instead.</summary>
    public static IReadOnlyDictionary<string, int> At(DesignSpace space, Point point, Labels labels) =>
        Named.Of(Beyond(Far, space, point).Select(found => (labels.Variables[found.Variable], found.Sign)));

    /// <summary>
    /// Whether a search that stuck was running away. Far out, rounding in the constraints stops a search before it can
    /// tell, though the verdict still finds a design that adds a tenth or more to the fall.
    /// </summary>
    public static bool HasStuck(DesignSpace space, double[] start, Finding finding) =>
        finding is
        {
            Outcome.Stop: not StopReason.Cancelled,
            Verdict: { Status: Status.Feasible, Point: var point, Better: { } better },
        }
        && Beyond(Deep, space, point).Any()
        && space.Evaluate(start) is { Failed: false, Objective: var first }
        && first - point.Objective > Deep * Math.Abs(first)
        && point.Objective - better.Objective > (first - point.Objective) / 10;

    private static IEnumerable<(int Variable, int Sign)> Beyond(double sizes, DesignSpace space, Point point) =>
        from entry in space.Freedom.Start.Index()
        let travel = (point.X[entry.Index] - entry.Item) / Math.Max(1, Math.Abs(entry.Item))
        where Math.Abs(travel) > sizes && double.IsInfinity((travel > 0 ? space.Upper : space.Lower)[entry.Index])
        select (entry.Index, Math.Sign(travel));
}
