using Leeway.Cli.Sections;
using Leeway.Cli.Terminal;
using Leeway.Studies;

namespace Leeway.Cli.Sweep;

/// <summary>What <c>leeway sweep</c> shows.</summary>
internal static class SweepScreen
{
    private const int MostRows = 200;
    private const int MostChanges = 20;
    private const int MostTroubles = 5;

    /// <summary>The letters kept for the status and the limits.</summary>
    private const int ProseWidth = 40;

    public static void Write(Screen screen, SweepResult sweep, int width)
    {
        VerdictSection.WriteTitle(screen, sweep.Problem.Title);
        var (headline, tone) = sweep.Headline();
        screen.Heading(headline, tone);
        screen.Paragraph(sweep.Extent());
        screen.BlankLine();
        WriteTable(screen, sweep, width);
        WriteList(screen, sweep.ChangesHeading(), [.. sweep.Changes.Select(sweep.Describe)], MostChanges, "change");
        WriteList(screen, "Unsolved points", sweep.Troubles(), MostTroubles, "point");
        NotesSection.Write(screen, sweep.AllNotes());
    }

    private static void WriteTable(Screen screen, SweepResult sweep, int width)
    {
        var (grid, rows) = (sweep.Grid, sweep.Points.Take(MostRows).ToList());
        int Width(string name, Func<SweepPoint, string> cell) => rows.Select(cell).Append(name).Max(text => text.Length) + 2;
        var room = width - ProseWidth - grid.Axes.Select((axis, k) => Width(axis.Name, point => grid.Show(point.Index, k))).Sum();
        var telling = Column.Telling(sweep).ToList();
        var columns = telling
            .TakeWhile((column, k) => (room -= Width(column.Name, point => sweep.Cell(point, column))) >= 0 || k == 0).ToList();
        screen.Table(
            [.. grid.Axes.Select(axis => axis.Name), "status", .. columns.Select(column => column.Name), sweep.LimitsHeading()],
            rows.Select(point => (string[])
            [
                .. grid.Axes.Select((_, k) => grid.Show(point.Index, k)), Words.Of(point.Status),
                .. columns.Select(column => sweep.Cell(point, column)), sweep.Limits(point),
            ]));
        screen.Omitted(sweep.Points.Count - rows.Count, "point");
        screen.Omitted(telling.Count - columns.Count, "column");
    }

    private static void WriteList(Screen screen, string heading, List<string> items, int most, string noun)
    {
        if (items.Count > 0)
        {
            screen.Heading(heading);
            items.Take(most).ToList().ForEach(item => screen.Paragraph(item, label: "- "));
            screen.Omitted(items.Count - most, noun);
        }
    }
}
