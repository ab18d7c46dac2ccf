using Leeway.Studies;

namespace Leeway.Cli.Sweep;

/// <summary>Two points, next to each other among those of a curve that can be compared, whose limits differ.</summary>
internal sealed record Change(SweepPoint From, SweepPoint To, string[] Added, string[] Removed);

/// <summary>The finished points of a sweep, in the grid's order.</summary>
/// <param name="Problem">The study as it was loaded, for its title, goal and units.</param>
/// <param name="Grid">The points that were asked for.</param>
/// <param name="Optimises">False if each point was only evaluated.</param>
/// <param name="Points">Fewer than the grid's if the sweep was cut short.</param>
/// <param name="Notes">On the programs and the journal.</param>
/// <param name="Fault">What ended the sweep early, if it was an error that no point could have escaped.</param>
internal sealed record SweepResult(
    Problem Problem, Grid Grid, bool Optimises, IReadOnlyList<SweepPoint> Points, IReadOnlyList<string> Notes,
    StudyException? Fault)
{
    public bool IsComplete => Points.Count == Grid.Count;

    /// <summary>Points that differ only along the first axis.</summary>
    public IReadOnlyList<SweepPoint[]> Curves =>
        field ??= [.. Points.GroupBy(point => Grid.CurveOf(point.Index)).Select(curve => curve.ToArray())];

    /// <summary>Where other limits come to bind the optimum or, with no search, to be broken.</summary>
    public IReadOnlyList<Change> Changes => field ??= [.. Curves.SelectMany(ChangesAlong)];

    /// <summary>Whether a point's values belong on the curve: those of a search that found no design do not.</summary>
    public bool IsOnCurve(SweepPoint point) => Optimises ? point.HasDesign : point.Status != Status.Failed;

    private IEnumerable<Change> ChangesAlong(SweepPoint[] curve)
    {
        var known = curve.Where(point => Optimises ? point.Status == Status.Optimal : IsOnCurve(point))
            .Select(point => (Point: point, Limits: (Optimises ? point.Binding : point.Broken).ToList())).ToList();
        return known
            .Zip(known.Skip(1), (from, to) =>
                new Change(from.Point, to.Point, [.. to.Limits.Except(from.Limits)], [.. from.Limits.Except(to.Limits)]))
            .Where(change => change.Added.Length + change.Removed.Length > 0);
    }
}
