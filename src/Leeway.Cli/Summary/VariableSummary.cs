using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>One end of a range. Its value is infinite if nothing was found to end it.</summary>
internal sealed record IntervalEnd(double Value, string Cause, bool IsPredicted = false);

/// <summary>A range of a variable.</summary>
internal sealed record Interval(IntervalEnd Low, IntervalEnd High)
{
    public double Width => High.Value - Low.Value;

    public bool IsPredicted => Low.IsPredicted || High.IsPredicted;
}

/// <summary>All that a result says about one variable. Absent bounds are infinite, and absent ranges null.</summary>
internal sealed record VariableSummary(string Name, double Value, string Unit, double Min, double Max)
{
    public Interval? Alone { get; private init; }

    public Interval? Readjusted { get; private init; }

    public Interval? Box { get; private init; }

    /// <summary>The move that would spend the loss if there were no constraints; null if it is not known.</summary>
    public double? Reach { get; private init; }

    /// <summary>The name with its unit, for an axis.</summary>
    public string Label => Unit == "" ? Name : $"{Name} ({Unit})";

    public IEnumerable<Interval> Ranges => new[] { Alone, Readjusted, Box }.OfType<Interval>();

    /// <summary>The array that it belongs to, as in "x[i]", or else its own name.</summary>
    public string Family =>
        string.Join('[', Name.Split('[').Select((part, k) => k == 0 ? part : "i" + part.TrimStart([.. "-0123456789"])));

    /// <summary>What a range is measured against: the bounds or, without them, the largest value in its family.</summary>
    public double Size { get; private set; }

    /// <summary>The widest range as a share of <see cref="Size"/>; 0 without any.</summary>
    public double Room => Ranges.Select(range => range.Width).DefaultIfEmpty().Max() / Size;

    private int Digits =>
        Figures.DigitsToTellApart(Value, Ranges.Select(range => (double?)range.Width).Where(width => width > 0).Min()) - 1;

    public static OrderedDictionary<string, VariableSummary> All(ResultSummary summary)
    {
        var all = summary.Result.Variables.Select(pair => Of(pair.Key, pair.Value, summary)).ToList();
        foreach (var family in all.GroupBy(variable => variable.Family))
        {
            var largest = family.Max(variable => Math.Abs(variable.Value)) is > 0 and var size ? size : 1;
            foreach (var variable in family)
            {
                variable.Size = variable.Max - variable.Min is > 0 and < double.PositiveInfinity and var span ? span : largest;
            }
        }

        return new(all.Select(variable => KeyValuePair.Create(variable.Name, variable)));
    }

    /// <summary>A value of this variable, with enough digits to tell the ends of its ranges apart.</summary>
    public string Show(double value) => Figures.Of(value, Digits);

    /// <summary>A range's finite ends. The box may be copied on to a drawing, so its ends are rounded inwards.</summary>
    public (string Low, string High) Ends(Interval range)
    {
        return (End(range.Low.Value, 1), End(range.High.Value, -1));

        string End(double value, int inwards)
        {
            // An end that is on the grid but for rounding, such as a bound, stays where it is.
            const double Rounding = 1e-6;
            var grid = inwards * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) + 1 - Digits);
            var isRounded = ReferenceEquals(range, Box) && value != 0 && range.Width > 2 * Math.Abs(grid);
            return double.IsFinite(value) ? Show(isRounded ? grid * Math.Ceiling((value / grid) - Rounding) : value) : "";
        }
    }

    public string WithUnit(double value) => $"{Show(value)} {Unit}".TrimEnd();

    private static VariableSummary Of(string name, double value, ResultSummary summary)
    {
        var (stated, leeway) = (summary.Study.Variables.GetValueOrDefault(name), summary.Leeway);
        var variable = new VariableSummary(
            name, value, summary.UnitOf(name), stated?.Min ?? double.NegativeInfinity, stated?.Max ?? double.PositiveInfinity);
        var (alone, readjusted) = (leeway.Alone.GetValueOrDefault(name), leeway.Readjusted.GetValueOrDefault(name));

        // A prediction of 0 says only that the binding limits fix the variable, and not how far it could go once they let go.
        var saysMore = leeway.Readjusted.Count > 1 && readjusted is { Low: not null } or { High: not null } or { Predicted: > 0 };
        return variable with
        {
            Reach = alone?.Predicted is > 0 and var reach ? reach : null,
            Alone = variable.IntervalOf(alone),
            Readjusted = saysMore ? variable.IntervalOf(readjusted) : null,
            Box = leeway.Box.GetValueOrDefault(name) is { } box ? IntervalOf(box) : null,
        };
    }

    private static Interval IntervalOf(BoxRange box)
    {
        var (open, cause) = (Wording.CauseOf(new()), box.Fixed ? "as set" : "");
        return new(
            box.LowUnlimited ? new(double.NegativeInfinity, open) : new(box.Low, cause),
            box.HighUnlimited ? new(double.PositiveInfinity, open) : new(box.High, cause));
    }

    private Interval? IntervalOf(VariableRange? range) => range is null or { Predicted: null, Low: null, High: null }
        ? null
        : new(EndOf(range.Low, range.Predicted, -1), EndOf(range.High, range.Predicted, 1));

    private IntervalEnd EndOf(RangeEnd? end, double? predicted, int sign) => end is not null
        ? new(end.Value ?? (sign * double.PositiveInfinity), Wording.CauseOf(end))
        : new(Math.Min(Max, Math.Max(Min, Value + (sign * (predicted ?? 0)))), predicted is null ? "not checked" : "predicted",
            IsPredicted: true);
}
