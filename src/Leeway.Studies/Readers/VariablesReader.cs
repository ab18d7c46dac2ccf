using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[variables]</c>: each is a start, or a table with a start, bounds and a unit.</summary>
internal static class VariablesReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var variable in section.AsTable().Entries)
        {
            ReadOne(variable, draft);
        }
    }

    private static void ReadOne(Entry variable, Draft draft)
    {
        var table = variable.Value is Table ? variable.AsTable("start", "min", "max", "unit", "enabled") : null;
        var start = (table is null ? variable : variable.Required("start", "1.0")).AsNumber();
        var min = table?["min"]?.AsNumberOrInfinity() ?? double.NegativeInfinity;
        var max = table?["max"]?.AsNumberOrInfinity() ?? double.PositiveInfinity;

        start = draft.Overrides.StartFor(variable.Key) ?? start;

        // Crossed bounds are left as they are, for the problem to refuse.
        if (draft.Overrides.SetFor(variable.Key) is { } held && min <= max)
        {
            start = min = max = WithinBounds(variable, held, min, max);
        }

        draft.Problem.Variable(variable.Key, start, min, max, table?["unit"]?.AsText(), table?["enabled"]?.AsBoolean() ?? true);
    }

    /// <summary>Bounds guard the model, so holding a variable does not lift them.</summary>
    private static double WithinBounds(Entry variable, double held, double min, double max)
    {
        if (held < min || held > max)
        {
            var bound = held < min ? $"below its min of {NumberText.Exact(min)}" : $"above its max of {NumberText.Exact(max)}";
            throw variable.KeyFault($"cannot hold {Excerpt.Quote(variable.Key)} at {NumberText.Exact(held)}, {bound}");
        }

        return held;
    }
}
