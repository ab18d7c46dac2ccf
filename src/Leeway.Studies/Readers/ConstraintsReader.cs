using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[constraints]</c>: each is a rule, or a table with a rule and its settings.</summary>
internal static class ConstraintsReader
{
    public static void Read(Entry section, Draft draft)
    {
        var weights = new Dictionary<string, double>();
        foreach (var constraint in section.AsTable().Entries)
        {
            var table = constraint.Value is Table
                ? constraint.AsTable("rule", "tolerance", "enabled", "each", "weight", "reliability")
                : null;
            var rule = table is null ? constraint : constraint.Required("rule", "\"x <= 1\"");
            var (tolerance, enabled) = (table?["tolerance"]?.AsPositive(), table?["enabled"]?.AsBoolean() ?? true);
            if (table?["each"] is { } each)
            {
                draft.Problem.RequireEach(constraint.Key, each.AsText(), rule.AsText(), tolerance, enabled);
            }
            else
            {
                draft.Problem.Require(constraint.Key, rule.AsText(), tolerance, enabled);
            }

            if (table?["reliability"] is { } reliability)
            {
                draft.Problem.Reliability(constraint.Key, reliability.AsShare());
            }

            // A constraint that is switched off, or is repeated no times, has nothing to weight.
            if (table?["weight"] is { } weight && TargetingReader.ReadWeight(weight) is var factor && enabled
                && draft.Problem.Whole.Constraints[^1] is { Each: null or { Count: > 0 } } stated)
            {
                weights[stated.Name] = factor;
            }
        }

        TargetingReader.AddWeights(draft, [], weights);
    }
}
