using Leeway.Aerospace.Propellers;
using Leeway.Studies;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Tables;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Cli.BuiltIns;

/// <summary>What the two propeller models share: their blades, their twist, their coefficients and their files.</summary>
internal abstract class RotorBuiltIn : BuiltIn
{
    private const int MostMegabytes = 4;

    /// <summary>More than any fan has.</summary>
    private const int MostBlades = 100;

    protected static Quantity BladeCount => new("blades", "", "how many blades");

    protected static Quantity AdvanceRatio => new("advance_ratio", "", "V / (n D), with n in turns each second");

    protected static Quantity Overrun => new("polar_overrun", "deg", "how far an angle of attack lies outside the polar's table");

    protected static IEnumerable<Quantity> TwistInputs =>
    [
        new("pitch", "deg", "added to the blade angle at every radius", 0),
        .. Enumerable.Range(1, 8).Select(degree =>
            new Quantity(Invariant($"twist_{degree}"), "deg", Invariant($"adds Legendre polynomial {degree} over the span"), 0)),
        new("twist", "deg", "an array for twist_1 onwards"),
    ];

    protected static IEnumerable<Quantity> Coefficients =>
    [
        new("thrust_coefficient", "", "T / (rho n^2 D^4)"),
        new("power_coefficient", "", "P / (rho n^3 D^5)"),
        new("efficiency", "", "T V / P"),
    ];

    protected static int Blades(Entry model) => Whole(model.Required("blades", "2"), 1, MostBlades);

    protected static int Whole(Entry entry, int least, int most) =>
        entry.AsNumber() is var number && double.IsInteger(number) && number >= least && number <= most
            ? (int)number
            : throw entry.Fault(Invariant($"{entry.Name} must be a whole number from {least} to {most}"));

    /// <summary>Parses the file that an entry names. A fault in the table is placed in that file.</summary>
    protected static T ReadTable<T>(Entry entry, Func<string, T> parse)
    {
        var path = PathOf(entry);
        try
        {
            var bytes = TextFile.ReadBytes(path, MostMegabytes << 20)
                ?? throw entry.Fault(Invariant($"'{path}' is larger than the {MostMegabytes} MB that a table may be"));
            return parse(Workbook.IsOne(bytes) ? Workbook.Read(bytes, path, null, default).Text : TextFile.Decode(bytes));
        }
        catch (TableException fault)
        {
            throw new StudyException(path, fault.Line, fault.Column, fault.Cause);
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            throw entry.Fault(FileFault.CannotRead(path, error));
        }
    }
}
