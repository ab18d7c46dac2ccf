using Leeway.Sheets;
using static System.FormattableString;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>A column that a table may have.</summary>
/// <param name="Name">Its usual heading, for messages.</param>
/// <param name="Least">The least value that makes sense.</param>
/// <param name="Most">The greatest.</param>
/// <param name="Headings">The headings that mean it, in lower-case letters and digits, with the factor that each implies.</param>
internal sealed record Column(string Name, double Least, double Most, params (string Heading, double Factor)[] Headings)
{
    /// <summary>The value when the table has no such column; null if it must have one.</summary>
    public double? Default { get; init; }

    /// <summary>Added to the message about a value out of range.</summary>
    public string Advice { get; init; } = "";

    /// <summary>An angle in degrees, unless its heading says radians.</summary>
    public static Column Angle(string name, double limit, params string[] headings) => new(name, -limit, limit,
    [
        .. from heading in headings
           from unit in (string[])["", "deg", "degree", "degrees", "rad", "radians"]
           select (heading + unit, unit.StartsWith('r') ? 180 / Math.PI : 1),
    ]);

    /// <summary>What to multiply the values under a heading by; null if the heading is not this column's.</summary>
    public double? Factor(string heading)
    {
        var plain = string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return Array.FindIndex(Headings, known => known.Heading == plain) is >= 0 and var at ? Headings[at].Factor : null;
    }

    /// <summary>No value in these tables reaches a thousand, so a lone point or comma is a decimal mark.</summary>
    public double Read(Cell cell, double factor) => (CellNumber.Of(cell.Text).Value * factor) switch
    {
        double.NaN when cell.Text.Length == 0 => throw cell.Refusal($"this row has no {Name}"),
        double.NaN => throw cell.Refusal($"{Name} must be a number, not {cell.Quoted}"),
        var value when value >= Least && value <= Most => value,
        _ => throw cell.Refusal(Invariant($"{Name} must be from {Least} to {Most}, not {cell.Quoted}{Advice}")),
    };
}
