using System.Collections.ObjectModel;
using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Analysis.Conflicts;

/// <summary>The variables that an unbounded objective carries away.</summary>
internal static class Runaways
{
    /// <summary>A variable that has gone this many times its start (or 1), with no bound ahead, has run away.</summary>
    private const double Far = 1e6;

    public static IReadOnlyDictionary<string, int> None => ReadOnlyDictionary<string, int>.Empty;

    /// <summary>For each, 1 if it rises without limit and -1 if it falls. Empty if the objective has a pole instead.</summary>
    public static IReadOnlyDictionary<string, int> At(DesignSpace space, Point point, Labels labels) => Named.Of(
        from entry in space.Freedom.Start.Index()
        let travel = (point.X[entry.Index] - entry.Item) / Math.Max(1, Math.Abs(entry.Item))
        where Math.Abs(travel) > Far && double.IsInfinity((travel > 0 ? space.Upper : space.Lower)[entry.Index])
        select (labels.Variables[entry.Index], Math.Sign(travel)));
}
