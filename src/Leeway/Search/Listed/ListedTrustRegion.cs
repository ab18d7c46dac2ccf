using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>Which positions lie near a design's. The region's size, its reach, is a share of each list.</summary>
internal sealed class ListedTrustRegion(Alternatives[] region)
{
    /// <summary>The fewest positions that it spans on each side.</summary>
    private const double LeastRadius = 2;

    /// <summary>Samples lie this share of the radius away, so that a fine list does not measure only noise.</summary>
    private const double SampleShare = 0.125;

    /// <summary>
    /// Candidates lie ever further out by this factor, from this part of the radius. That makes a dozen a side.
    /// </summary>
    private const double Spread = 1.3, MostOffsets = 16;

    /// <summary>The most rows of a table that are candidates at once, and the least span of a long list.</summary>
    private const int MostRows = 60;

    /// <summary>Two for a number, on both sides if it has them. For a row, its neighbours.</summary>
    public IEnumerable<double> SamplePositions(int variable, ListedDesign centre, double reach)
    {
        var (open, position, offset) = (region[variable], centre.Positions[variable], SampleOffset(variable, centre, reach));
        return open.Rows is not null
            ? open.Variable.Neighbours(position).Where(open.Contains).Take(2 * open.Variable.Columns.Length)
            : new[] { offset, -offset, 2 * offset, -2 * offset, 1, -1 }.Select(move => position + move)
                .Where(next => next != position && open.Contains(next)).Distinct().Take(2);
    }

    public double SampleOffset(int variable, ListedDesign centre, double share) =>
        Math.Max(1, Math.Floor(SampleShare * share * Span(variable, centre.Positions[variable])));

    /// <summary>
    /// How many positions a whole trust region spans. A long list of even steps is judged by the value's own size.
    /// </summary>
    private double Span(int variable, double position) =>
        region[variable].Variable is ListedNumber { Values: { Increment: { } gap } list }
        ? Math.Min(region[variable].Count, Math.Max(MostRows, 4 * Math.Abs(list[position]) / gap))
        : region[variable].Count;

    public double ShareOfStep(int variable, double from, double to) => region[variable].Variable is ListedRow choice
        ? (from == to ? 0 : choice.ByDistance(from).TakeWhile(row => row != to).Count() / 2.0) / choice.Count
        : Math.Abs(to - from) / Span(variable, from);

    /// <summary>Every near position within the trust region, and ever fewer further out. For rows, the nearest.</summary>
    public double[] Candidates(int variable, double position, double share)
    {
        var (open, radius) = (region[variable], Math.Max(LeastRadius, Math.Round(share * Span(variable, position))));
        if (open.Variable is ListedRow choice)
        {
            var rows = choice.Neighbours(position).Union(choice.ByDistance(position).Take(Math.Min(MostRows, 2 * (int)radius)));
            return [.. rows.Where(open.Contains).Append(position).OrderBy(row => choice.Places[(int)row].Sum())];
        }

        SortedSet<double> found = [position];
        double After(double offset) => Math.Max(offset + 1, Math.Round(Math.Max(Spread * offset, radius / MostOffsets)));
        for (var offset = 1.0; offset < Spread * radius + 1; offset = After(offset))
        {
            found.Add(Math.Max(open.Low, position - Math.Min(offset, radius)));
            found.Add(Math.Min(open.High, position + Math.Min(offset, radius)));
        }

        return [.. found];
    }
}
