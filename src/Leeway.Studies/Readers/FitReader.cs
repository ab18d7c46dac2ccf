using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[fit]</c>: each entry is a model's values and the measurements that they should match.</summary>
internal static class FitReader
{
    private const string Example =
        "curve = { model = \"a * data.x[i]\", measured = \"data.y[i]\", each = \"i in 1..data.rows\" }";

    private static readonly string[] Keys = ["model", "measured", "each", "sigma", "robust", "against"];

    public static void Read(Entry section, Draft draft)
    {
        var entries = section.AsTable().Entries;
        if (entries.Count == 0 || entries.Any(entry => entry.Value is not Table && Keys.Contains(entry.Key)))
        {
            throw section.KeyFault($"[fit] needs a named entry for each set of measurements, such as {Example}");
        }

        foreach (var entry in entries)
        {
            var table = entry.AsTable(Keys);
            draft.Problem.Fit(
                entry.Key, entry.Required("model", "\"a * data.x[i]\"").AsFormula(),
                entry.Required("measured", "\"data.y[i]\"").AsFormula(), table["each"]?.AsText(), table["sigma"]?.AsFormula(),
                table["robust"]?.AsChoice(Words.RobustLosses) ?? RobustLoss.None, table["against"]?.AsFormula());
        }
    }
}
