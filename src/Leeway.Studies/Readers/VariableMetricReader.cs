using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve.variable-metric]</c>.</summary>
internal static class VariableMetricReader
{
    private static Vocabulary<MetricUpdate> Updates => new("update", (MetricUpdate.Dfp, "dfp"), (MetricUpdate.Bfgs, "bfgs"));

    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable("update", "penalty");
        draft.Options = draft.Options with
        {
            VariableMetric = new()
            {
                Update = table["update"]?.AsChoice(Updates) ?? MetricUpdate.Dfp,
                Penalty = table["penalty"]?.AsPositive(),
            },
        };
    }
}
