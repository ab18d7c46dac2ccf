using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve.multilevel]</c>.</summary>
internal static class MultilevelReader
{
    private enum Equalities
    {
        Strict,
        Relaxed,
    }

    private static Vocabulary<CumulativeConstraint> Forms =>
        new("cumulative constraint", (CumulativeConstraint.Margin, "margin"), (CumulativeConstraint.Squared, "squared"));

    private static Vocabulary<Equalities> Modes => new("mode", (Equalities.Strict, "strict"), (Equalities.Relaxed, "relaxed"));

    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable(
            "cumulative", "decrements", "equalities", "curvature", "asynchronous", "move_limit", "tolerance", "max_cycles");
        var usual = new MultilevelOptions();
        var form = table["cumulative"]?.AsChoice(Forms) ?? usual.Cumulative;
        if (table["decrements"] is { } decrements && form != CumulativeConstraint.Squared)
        {
            throw decrements.KeyFault("'decrements' needs cumulative = \"squared\"");
        }

        draft.Options = draft.Options with
        {
            Multilevel = new()
            {
                Cumulative = form,
                Decrements = table["decrements"]?.AsCount() ?? usual.Decrements,
                RelaxEqualities = table["equalities"]?.AsChoice(Modes) == Equalities.Relaxed,
                Curvature = table["curvature"]?.AsBoolean() ?? usual.Curvature,
                Asynchronous = table["asynchronous"]?.AsBoolean() ?? usual.Asynchronous,
                MoveLimit = table["move_limit"]?.AsPositive() ?? usual.MoveLimit,
                Tolerance = table["tolerance"]?.AsPositive(),
                MaxCycles = table["max_cycles"]?.AsCount() ?? usual.MaxCycles,
            },
        };
    }
}
