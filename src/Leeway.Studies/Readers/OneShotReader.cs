using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve.one-shot]</c>: the constants of Rizk's scheme.</summary>
internal static class OneShotReader
{
    public static Vocabulary<AxisRotation> Rotations =>
        new("rotation", (AxisRotation.Measured, "measured"), (AxisRotation.Chord, "chord"), (AxisRotation.None, "none"));

    public static OneShotOptions Read(Entry? section, Draft draft)
    {
        var usual = new OneShotOptions();
        var table = section?.AsTable(
            "rotation", "units", "interval", "chord", "growth", "shrinkage", "perturbation", "first_step", "max_step",
            "damping", "tolerance", "max_iterations", "history_interval", "check", "measure_analysis", "save", "restart");
        return table is null ? usual : new()
        {
            Rotation = table["rotation"]?.AsChoice(Rotations) ?? usual.Rotation,
            Units = table["units"]?.AsChoice(Words.AxesKinds) ?? usual.Units,
            Interval = table["interval"]?.AsCount(),
            Chord = table["chord"]?.AsPositive(),
            Growth = Within(table["growth"], 1, double.PositiveInfinity, "above 1") ?? usual.Growth,
            Shrinkage = Within(table["shrinkage"], 0, 1, "between 0 and 1") ?? usual.Shrinkage,
            Damping = table["damping"]?.AsBoolean() ?? usual.Damping,
            Perturbation = table["perturbation"]?.AsPositive(),
            FirstSteps = Lengths(table["first_step"]),
            MaxSteps = Lengths(table["max_step"]),
            Tolerance = table["tolerance"]?.AsPositive(),
            MaxIterations = table["max_iterations"]?.AsCount(),
            HistoryInterval = table["history_interval"]?.AsCount(),
            Check = table["check"]?.AsBoolean(),
            MeasureAnalysis = table["measure_analysis"]?.AsBoolean() ?? usual.MeasureAnalysis,
            Save = PathOf(table["save"]),
            Restart = PathOf(table["restart"]) is var path && draft.Workspace.Overrides.Fresh ? null : path,
        };
    }

    private static double? Within(Entry? entry, double low, double high, string rule) =>
        entry?.AsNumber() is not { } number ? null
        : number > low && number < high ? number
        : throw entry.Fault($"{entry.Name} must be {rule}");

    /// <summary>One number for every axis, or a list.</summary>
    private static double[] Lengths(Entry? entry) => entry switch
    {
        null => [],
        { Value: List<Entry> items } => [.. items.Select(item => item.AsPositive())],
        _ => [entry.AsPositive()],
    };

    private static string? PathOf(Entry? entry) => entry is null ? null
        : string.IsNullOrWhiteSpace(entry.AsText()) ? throw entry.Fault($"{entry.Name} must name a file")
        : Path.Combine(Path.GetDirectoryName(entry.Source.Path) ?? "", entry.AsText());
}
