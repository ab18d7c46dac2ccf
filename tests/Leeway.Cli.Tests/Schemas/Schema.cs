using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Leeway.Cli.Tests.Schemas;

/// <summary>A schema as the tool prints it. Its parts, and the values of a document, are known by their JSON pointers.</summary>
internal sealed class Schema
{
    private readonly JsonSchema validator;

    /// <param name="kind">"study" or "result".</param>
    /// <param name="refuseUndeclared">Closes every object that lists its fields.</param>
    public Schema(string kind, bool refuseUndeclared = false)
    {
        Root = JsonNode.Parse(Tool.Run("schema", kind).Out)!;
        foreach (var (_, part) in With("properties").Where(_ => refuseUndeclared))
        {
            part["additionalProperties"] = false;
        }

        validator = JsonSchema.FromText(Root.ToJsonString());
    }

    public JsonNode Root { get; }

    /// <summary>The parts that describe a key or a field.</summary>
    public IEnumerable<string> Properties =>
        With("properties").SelectMany(table => KeysOf(table.Part).Select(key => $"{table.Pointer}/properties/{key}"));

    public static IEnumerable<string> KeysOf(JsonNode? part) => part?["properties"]?.AsObject().Select(pair => pair.Key) ?? [];

    public static JsonNode At(JsonNode root, string pointer) => pointer.Split('/').Skip(1)
        .Aggregate(root, (node, key) => node is JsonArray && int.TryParse(key, out var index) ? node[index]! : node[key]!);

    public static IEnumerable<(string Pointer, JsonNode Node)> Walk(JsonNode? node, string pointer = "") => node switch
    {
        null => [],
        JsonObject table => table.SelectMany(pair => Walk(pair.Value, $"{pointer}/{pair.Key}")).Prepend((pointer, node)),
        JsonArray list => list.SelectMany((item, index) => Walk(item, $"{pointer}/{index}")).Prepend((pointer, node)),
        _ => [(pointer, node)],
    };

    public List<(string Pointer, JsonNode Part)> With(string keyword) =>
        [.. Walk(Root).Where(part => part.Node is JsonObject table && table.ContainsKey(keyword))];

    public bool Accepts(JsonNode document) => validator.Evaluate(JsonElement.Parse(document.ToJsonString())).IsValid;

    /// <summary>Asserts that a document is valid, and gives each of its values with the parts that describe it.</summary>
    public IEnumerable<(string Part, string Value)> Check(JsonNode document)
    {
        var results = validator.Evaluate(
            JsonElement.Parse(document.ToJsonString()), new() { OutputFormat = OutputFormat.Hierarchical });
        if (!results.IsValid)
        {
            Assert.Fail(string.Join('\n', Within(results).SelectMany(
                fault => fault.Errors?.Values.Select(cause => $"{fault.InstanceLocation}: {cause}") ?? []).Distinct()));
        }

        return Within(results).Select(match => (PartAt($"{match.EvaluationPath}"), $"{match.InstanceLocation}"));
    }

    /// <summary>Where a path through the schema ends, when its references are followed.</summary>
    private string PartAt(string path) => path.Split('/').Skip(1)
        .Aggregate("", (pointer, step) => step == "$ref" ? $"{At(Root, pointer)[step]}".TrimStart('#') : $"{pointer}/{step}");

    /// <summary>Leaves out the alternatives that had no say in the verdict.</summary>
    private static IEnumerable<EvaluationResults> Within(EvaluationResults results) =>
        (results.Details ?? []).Where(detail => detail.IsValid == results.IsValid).SelectMany(Within).Prepend(results);
}
