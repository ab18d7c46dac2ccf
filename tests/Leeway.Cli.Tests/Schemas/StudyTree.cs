using System.Text.Json.Nodes;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Cli.Tests.Schemas;

/// <summary>A study as the JSON that a schema sees, and back.</summary>
internal static class StudyTree
{
    public static JsonNode Of(string toml) => Of(TreeBuilder.Build(new SourceText("study.toml", toml)));

    public static string ToToml(JsonNode study) => string.Join('\n', Pairs(study.AsObject()));

    private static JsonNode Of(Entry entry) => entry.Value switch
    {
        Table table => new JsonObject(table.Entries.Select(inner => KeyValuePair.Create(inner.Key, (JsonNode?)Of(inner)))),
        List<Entry> items => new JsonArray([.. items.Select(Of)]),
        double number => JsonValue.Create(Math.Clamp(number, double.MinValue, double.MaxValue)),
        bool flag => JsonValue.Create(flag),
        _ => JsonValue.Create(entry.AsText()),
    };

    private static IEnumerable<string> Pairs(JsonObject table) => table.Select(pair => $"'{pair.Key}' = {Inline(pair.Value)}");

    private static string Inline(JsonNode? value) => value switch
    {
        JsonObject table => $"{{ {string.Join(", ", Pairs(table))} }}",
        JsonArray items => $"[{string.Join(", ", items.Select(Inline))}]",
        _ => value!.ToJsonString(),
    };
}
