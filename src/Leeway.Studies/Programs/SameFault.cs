using System.Text.RegularExpressions;

namespace Leeway.Studies.Programs;

/// <summary>
/// Notices a program that has failed in the very same way at every design, and in a way that points at the program itself.
/// </summary>
internal sealed partial class SameFault
{
    private readonly Lock gate = new();
    private string? fault;
    private int designs;
    private bool isRuledOut;

    /// <summary>At how many designs it has failed so; 0 once it has done anything else.</summary>
    public int Designs
    {
        get
        {
            lock (gate)
            {
                return isRuledOut ? 0 : designs;
            }
        }
    }

    /// <summary>Takes in one run. The cause is null for a success.</summary>
    public void Observe(Ending ending, string? cause)
    {
        var text = RunName().Replace(cause ?? "", "");
        var isOfProgram = ScriptError().IsMatch(text)
            || (ending == Ending.Crashed && !Numerical().IsMatch(text));
        lock (gate)
        {
            isRuledOut |= cause is null || !isOfProgram || (fault ??= text) != text;
            designs++;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            (fault, designs, isRuledOut) = (null, 0, false);
        }
    }

    [GeneratedRegex(@"-running-[0-9a-f]{12}|leeway-[0-9a-f]{16}[/\\]\d+")]
    private static partial Regex RunName();

    [GeneratedRegex(
        @"\b(?:Syntax|Indentation|Name|UnboundLocal|Import|ModuleNotFound|FileNotFound|Attribute|Key|Type|Reference"
            + @"|UndefVar)Error\b|has no output")]
    private static partial Regex ScriptError();

    /// <summary>What a sound program says of a region of bad designs.</summary>
    [GeneratedRegex(
        "diverg|converge|singular|unstable|domain|zero|overflow|negative|range|mesh|floating|finite number|marks a failed run",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Numerical();
}
