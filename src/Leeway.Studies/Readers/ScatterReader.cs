using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[scatter]</c>: for each variable or parameter, a tolerance or a distribution.</summary>
internal static class ScatterReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var entry in section.AsTable().Entries)
        {
            var table = entry.Value is Table
                ? entry.AsTable("within", "sd", "cov", "distribution", "correlation")
                : throw entry.Fault($"{entry.Name} must say how it scatters, as in {{ within = \"5%\" }} or {{ sd = 0.1 }}");
            draft.Problem.Scatter(entry.Key, SpreadOf(entry, table));
            foreach (var other in table["correlation"]?.AsTable().Entries ?? [])
            {
                draft.Problem.Correlate(entry.Key, other.Key, other.AsNumber());
            }
        }
    }

    private static Spread SpreadOf(Entry entry, Table table)
    {
        var distribution = table["distribution"]?.AsChoice(Words.Distributions) ?? Distribution.Normal;
        return (table["within"], table["sd"], table["cov"]) switch
        {
            ({ }, null, null) when table["distribution"] is { } shape =>
                throw shape.KeyFault("a tolerance has no distribution; give an 'sd' or a 'cov' in place of 'within'"),
            ({ } within, null, null) =>
                within.AsPercentage() is null ? Spread.Within(within.AsAmount()) : Spread.WithinPercent(within.AsAmount()),
            (null, { } sd, null) when sd.AsPercentage() is null => Spread.StandardDeviation(sd.AsAmount(), distribution),
            (null, { } sd, null) => Spread.CoefficientOfVariation(sd.AsAmount() / 100, distribution),
            (null, null, { } cov) =>
                Spread.CoefficientOfVariation(cov.AsAmount() / (cov.AsPercentage() is null ? 1 : 100), distribution),
            _ => throw entry.KeyFault($"{entry.Name} must have just one of 'within', 'sd' and 'cov'"),
        };
    }
}
