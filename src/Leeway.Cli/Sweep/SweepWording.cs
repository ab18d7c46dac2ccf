using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;
using Leeway.Studies;
using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>What both the screen and the page say of a sweep.</summary>
internal static class SweepWording
{
    public static (string Text, Tone Tone) Headline(this SweepResult sweep)
    {
        var counts = Wording.List(sweep.Points.CountBy(point => point.Status).OrderBy(count => count.Key)
            .Select(count => Invariant($"{count.Value} {Words.Of(count.Key)}")));
        var opening = sweep.IsComplete
            ? $"{(sweep.Optimises ? "Optimised" : "Evaluated")} at {Figures.Count(sweep.Grid.Count, "point")}"
            : Invariant($"Stopped after {sweep.Points.Count} of {sweep.Grid.Count} points");
        var tone = !sweep.Points.Any(sweep.IsOnCurve) ? Tone.Bad
            : sweep.IsComplete && sweep.Points.All(point => point.HasDesign) ? Tone.Good
            : Tone.Doubtful;
        return ($"{opening}: {counts}", tone);
    }

    public static string Extent(this SweepResult sweep)
    {
        var ranges = sweep.Grid.Axes.Select(axis => axis.Values is [var only]
            ? $"{axis.Name} at {axis.Show(only)}"
            : $"{axis.Name} from {axis.Show(axis.Values[0])} to {axis.Show(axis.Values[^1])}");
        var cost = Figures.Count(sweep.Points.Sum(point => point.Evaluations), "evaluation");
        return $"Sweeping {Wording.List(ranges)} took {cost}.";
    }

    public static string ChangesHeading(this SweepResult sweep) =>
        $"Where the {(sweep.Optimises ? "binding limits" : "broken constraints")} change";

    public static string LimitsHeading(this SweepResult sweep) => sweep.Optimises ? "binding" : "broken";

    public static string Limits(this SweepResult sweep, SweepPoint point) => sweep.Optimises && point.Broken.Any()
        ? $"(breaks {Wording.List(point.Broken)})"
        : Wording.List(point.Binding.Concat(point.Broken));

    /// <summary>A number for a table; empty where the point has no design.</summary>
    public static string Cell(this SweepResult sweep, SweepPoint point, Column column) =>
        sweep.IsOnCurve(point) && column.Read(point) is not double.NaN and var value ? Figures.Of(value) : "";

    public static string Describe(this SweepResult sweep, Change change)
    {
        var (grid, from, to) = (sweep.Grid, change.From.Index, change.To.Index);
        var curve = grid.Axes.Count > 1 ? $", with {grid.Describe(from, firstAxis: 1)}" : "";
        string?[] news = sweep.Optimises
            ? [Clause(change.Added, "starts", "start", "to bind"), Clause(change.Removed, "stops", "stop", "binding")]
            : [Clause(change.Added, "becomes", "become", "broken"), Clause(change.Removed, "is", "are", "no longer broken")];
        return $"Between {grid.Axes[0].Name} = {grid.Show(from, 0)} and {grid.Show(to, 0)}{curve}: "
            + $"{string.Join("; ", news.OfType<string>())}.";
    }

    /// <summary>The points that are not what was hoped for, each with the reason.</summary>
    public static List<string> Troubles(this SweepResult sweep) =>
    [
        .. sweep.Points.Where(point => !sweep.IsOnCurve(point) || (sweep.Optimises && !point.IsSolved))
            .Select(point => $"At {sweep.Grid.Describe(point.Index)} ({Words.Of(point.Status)}): {point.Message}"),
    ];

    /// <summary>The notes on the programs, and then those of the points, each said once.</summary>
    public static List<string> AllNotes(this SweepResult sweep)
    {
        string Place(List<SweepPoint> points) => points.Count == sweep.Points.Count ? ""
            : $"At {sweep.Grid.Describe(points[0].Index)}"
                + (points.Count > 1 ? $" and {Figures.Count(points.Count - 1, "other point")}: " : ": ");
        var own = sweep.Points.SelectMany(point => point.Design.Notes.Distinct(), (point, note) => (point, note))
            .GroupBy(entry => entry.note, entry => entry.point);
        return [.. sweep.Notes, .. own.Select(same => Place([.. same]) + same.Key)];
    }

    private static string? Clause(string[] names, string singular, string plural, string rest) =>
        names.Length == 0 ? null : $"{Wording.List(names)} {(names.Length == 1 ? singular : plural)} {rest}";
}
