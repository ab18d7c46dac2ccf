using Leeway.Analysis.Ranges;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Analysis.Box;

/// <summary>The ranges that may all be used at once: sets up the search, and says what came of it.</summary>
internal sealed class ToleranceBox(KnownRanges ranges, SolveOptions options, RangeReporter reporter, LeewayNotes notes)
{
    /// <summary>A side that nothing limits is drawn this many typical sizes away.</summary>
    private const double Far = 1e3;

    /// <summary>A side that covers this share of the way there was not stopped by anything.</summary>
    private const double Open = 0.9;

    private Optimum Optimum => ranges.Context.Optimum;

    private IReadOnlyList<string> Names => reporter.Labels.Variables;

    /// <summary>The box and how it was checked; null if there is none, and a note says why.</summary>
    public (IReadOnlyDictionary<string, BoxRange> Box, BoxCheck Check)? Find(Surrogate? surrogate)
    {
        NoteUnknownNames();
        double?[] widths =
            [.. Names.Select(name => options.BoxTolerances.TryGetValue(name, out var width) ? width : (double?)null)];
        var tied = Enumerable.Range(1, Optimum.Problem.Rows - 1).Where(row => Optimum.Problem.IsEquality[row])
            .SelectMany(row => VariablesOf(row).Select(j => (Row: row, Variable: j))).ToList();
        if (tied.FindAll(tie => widths[tie.Variable] != 0) is [var (equality, _), ..] loose)
        {
            var name = reporter.Labels.Rows[equality];
            var names = notes.Names(loose.Where(tie => tie.Row == equality).Select(tie => tie.Variable));
            notes.Add($"There is no box: the equality '{name}' cannot hold while {names} stray freely. "
                + "State it as a range, or give those variables a tolerance of 0.");
            return null;
        }

        var held = tied.Select(tie => tie.Variable).ToHashSet();
        var frame = new Hyperbox(Sides(-1), Sides(1));
        double[] weights = [.. Names.Select(name => options.BoxWeights.GetValueOrDefault(name, 1))];
        double[] units = [.. ranges.AloneUnits.Zip(frame.HalfWidths, (unit, half) => half > 0 ? Math.Min(unit, 2 * half) : unit)];
        var spec = new BoxSpecification(
            ranges.Context.Acceptance, units, [.. weights.Select(w => w / weights.Max())], widths);
        var search = new BoxSearch(spec, frame, surrogate);
        if (search.Run() is not { } passed)
        {
            notes.Add(widths.Any(width => width > 0)
                ? "No box was found with the tolerances that were set. Narrow them, or allow more loss."
                : "No box was found: the constraints, or failures of the model, leave no room for the variables "
                    + "to stray all at once.");
            return null;
        }

        return Report(passed, search.IsLargest);

        double[] Sides(int sign) => [.. Optimum.Point.X.Select((x, j) => held.Contains(j) ? x : Side(j, sign))];
    }

    /// <summary>
    /// No box can reach beyond a readjusted end. Where there is none but the variable cannot go far alone, the box is kept
    /// near the optimum: it could otherwise grow without end by sliding away.
    /// </summary>
    private double Side(int j, int sign) =>
        ranges.End(j, sign) is { Obstacle.Limit: not (Limit.None or Limit.Unknown or Limit.Failure) } end ? end.Point.X[j]
        : double.IsFinite(Bound(j, sign)) ? Bound(j, sign)
        : LocalLimit(j, sign) ?? Optimum.Point.X[j] + (sign * Far * Optimum.Scales[j]);

    private double? LocalLimit(int j, int sign) => ranges.End(j, sign)?.Obstacle.Limit == Limit.None
        && ranges.Alone(j, sign) is { Obstacle.Limit: not Limit.None, Sample.Point: { } point }
        ? point.X[j] + (sign * Optimum.Scales[j])
        : null;

    private double Bound(int j, int sign) => (sign > 0 ? Optimum.Problem.Upper : Optimum.Problem.Lower)[j];

    /// <summary>Formulas show which variables they use. A model shows only which have a slope.</summary>
    private IEnumerable<int> VariablesOf(int row)
    {
        var jacobian = Optimum.Derivatives.Jacobian;
        return Enumerable.Range(jacobian.RowStarts[row], jacobian.RowStarts[row + 1] - jacobian.RowStarts[row])
            .Where(k => Optimum.Problem.HasExactDerivatives || jacobian.Entries[k] != 0).Select(k => jacobian.Columns[k]);
    }

    private void NoteUnknownNames()
    {
        foreach (var name in options.BoxWeights.Keys.Union(options.BoxTolerances.Keys).Except(Names)
            .Order(StringComparer.Ordinal))
        {
            notes.Add($"The box's weight or tolerance for '{name}' was not used: no free variable has that name.");
        }
    }

    private (IReadOnlyDictionary<string, BoxRange> Box, BoxCheck Check) Report(WorstCaseSearch passed, bool isLargest)
    {
        var box = passed.Box;
        if (Enumerable.Range(0, Names.Count).Where(j => IsOpen(j, -1) || IsOpen(j, 1)).ToList() is { Count: > 0 } open)
        {
            notes.Add(Invariant($"Nothing was found to limit the box in {notes.Names(open)}. ") +
                Invariant($"It is drawn and checked to {Far} typical sizes there."));
        }

        var keptNear = Vectors.Where(Names.Count, j => box.Low[j] <= LocalLimit(j, -1) || box.High[j] >= LocalLimit(j, 1));
        if (keptNear.Length > 0)
        {
            notes.Add($"The box was kept near this design in {notes.Names(keptNear)}. Larger ones lie further away.");
        }

        if (!isLargest)
        {
            notes.Add("The box passed its checks, but the search for the largest one did not settle, so a larger one may exist.");
        }

        if (passed.IsolatedFailures > 0)
        {
            notes.Add(Invariant($"The model failed at {passed.IsolatedFailures} of the designs tried in the box. ") +
                "Designs just beside them passed.");
        }

        return (
            reporter.ByName(j => new BoxRange
            {
                Low = box.Low[j],
                High = box.High[j],
                Fixed = options.BoxTolerances.ContainsKey(Names[j]),
                LowUnlimited = IsOpen(j, -1),
                HighUnlimited = IsOpen(j, 1),
            }),
            new()
            {
                Designs = passed.Points.Count,
                EveryCorner = passed.HasEveryCorner,
                Climbs = passed.Climbs,
                Largest = isLargest,
            });

        bool IsOpen(int j, int sign) => double.IsInfinity(Bound(j, sign)) && LocalLimit(j, sign) is null
            && ranges.End(j, sign)?.Obstacle.Limit is null or Limit.None or Limit.Unknown
            && sign * ((sign > 0 ? box.High : box.Low)[j] - Optimum.Point.X[j]) >= Open * Far * Optimum.Scales[j];
    }
}
