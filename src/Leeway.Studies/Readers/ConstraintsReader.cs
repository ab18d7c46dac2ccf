using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[constraints]</c>: each is a rule, or a table with a rule and a tolerance.</summary>
internal static class ConstraintsReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var constraint in section.AsTable().Entries)
        {
            var table = constraint.Value is Table ? constraint.AsTable("rule", "tolerance", "enabled") : null;
            var rule = table is null ? constraint : constraint.Required("rule", "\"x <= 1\"");
            draft.Problem.Require(constraint.Key, rule.AsText(), table?["tolerance"]?.AsPositive(), table?["enabled"]?.AsBoolean() ?? true);
        }
    }
}
