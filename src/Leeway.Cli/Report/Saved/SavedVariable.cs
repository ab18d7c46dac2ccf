using Leeway.Cli.Sections;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Saved;

/// <summary>One end of a range. Its value is infinite if nothing was found to end it.</summary>
internal sealed record Edge(double Value, string Cause, bool IsPredicted = false);

/// <summary>A range of a variable.</summary>
internal sealed record Stretch(Edge Low, Edge High)
{
    public double Width => High.Value - Low.Value;

    public bool IsPredicted => Low.IsPredicted || High.IsPredicted;
}

/// <summary>All that a result says about one variable. Absent bounds are infinite, and absent ranges null.</summary>
internal sealed record SavedVariable(string Name, double Value, string Unit, double Min, double Max)
{
    public Stretch? Alone { get; private init; }

    public Stretch? Readjusted { get; private init; }

    public Stretch? Box { get; private init; }

    /// <summary>The move that would spend the loss if there were no constraints; null if it is not known.</summary>
    public double? Reach { get; private init; }

    /// <summary>The name with its unit, for an axis.</summary>
    public string Label => Unit == "" ? Name : $"{Name} ({Unit})";

    public IEnumerable<Stretch> Ranges => new[] { Alone, Readjusted, Box }.OfType<Stretch>();

    /// <summary>The array that it belongs to, as in "x[i]", or else its own name.</summary>
    public string Family =>
        string.Join('[', Name.Split('[').Select((part, k) => k == 0 ? part : "i" + part.TrimStart([.. "-0123456789"])));

    /// <summary>What a range is measured against: the bounds or, without them, the largest value in its family.</summary>
    public double Size { get; set; }

    /// <summary>The widest range as a share of <see cref="Size"/>; 0 without any.</summary>
    public double Room => Ranges.Select(range => range.Width).DefaultIfEmpty().Max() / Size;

    private int Digits =>
        DesignSection.DigitsToTellApart(Value, Ranges.Select(range => (double?)range.Width).Where(width => width > 0).Min()) - 1;

    public static SavedVariable Of(string name, double value, Node root)
    {
        var (stated, leeway) = (root["study"]["variables"][name], root["leeway"]);
        var variable = new SavedVariable(
            name, value, stated["unit"].Text ?? "", stated["min"].Number ?? double.NegativeInfinity,
            stated["max"].Number ?? double.PositiveInfinity);
        var (box, readjusted) = (leeway["box"][name], leeway["readjusted"][name]);

        // A prediction of 0 says only that the binding limits fix the variable, and not how far it could go once they let go.
        var saysMore = leeway["readjusted"].Members.Count > 1
            && (readjusted["low"].Exists || readjusted["high"].Exists || readjusted["predicted"].Number > 0);
        return variable with
        {
            Reach = leeway["alone"][name]["predicted"].Number is > 0 and var reach ? reach : null,
            Alone = variable.RangeOf(leeway["alone"][name]),
            Readjusted = saysMore ? variable.RangeOf(readjusted) : null,
            Box = box.Exists ? new(BoxEdge(box, "low", -1), BoxEdge(box, "high", 1)) : null,
        };
    }

    /// <summary>A value of this variable, with enough digits to tell the ends of its ranges apart.</summary>
    public string Show(double value) => Figures.Of(value, Digits);

    /// <summary>A range's finite ends. The box may be copied on to a drawing, so its ends are rounded inwards.</summary>
    public (string Low, string High) Ends(Stretch range)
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

    private static Edge BoxEdge(Node box, string side, int sign) => box[$"{side}_unlimited"].Flag
        ? new(sign * double.PositiveInfinity, Wording.CauseOf("none"))
        : new(box[side].Required().Number ?? 0, box["fixed"].Flag ? "as set" : "");

    private Stretch? RangeOf(Node range) => range["predicted"].Exists || range["low"].Exists || range["high"].Exists
        ? new(EdgeOf(range["low"], range["predicted"].Number, -1), EdgeOf(range["high"], range["predicted"].Number, 1))
        : null;

    private Edge EdgeOf(Node end, double? predicted, int sign) => end.Exists
        ? new(end["value"].Number ?? (sign * double.PositiveInfinity), Wording.CauseOf(end["limit"].Text))
        : new(Math.Min(Max, Math.Max(Min, Value + (sign * (predicted ?? 0)))), predicted is null ? "not checked" : "predicted",
            IsPredicted: true);
}
