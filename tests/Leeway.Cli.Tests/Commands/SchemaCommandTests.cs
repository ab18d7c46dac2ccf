using System.Text.Json;
using Json.Schema;
using Leeway.Cli.Tests.Schemas;

namespace Leeway.Cli.Tests.Commands;

public class SchemaCommandTests
{
    [Theory]
    [InlineData("study")]
    [InlineData("result")]
    public void The_tool_prints_the_published_schema_which_is_sound_and_describes_every_key(string kind)
    {
        var (printed, schema) = (Tool.Run("schema", kind), new Schema(kind));

        Assert.Equal(File.ReadAllText(Path.Combine(Tool.Repository, "schemas", $"{kind}.schema.json")), printed.Out);
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonElement.Parse(printed.Out)).IsValid);
        Assert.All(schema.Properties, pointer =>
        {
            var part = Schema.At(schema.Root, pointer);
            Assert.NotNull((part["$ref"] is { } link ? Schema.At(schema.Root, $"{link}") : part)["description"]);
        });
    }

    [Fact]
    public void A_misspelt_kind_is_refused()
    {
        var printed = Tool.Run("schema", "results");

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains("did you mean 'result'?", printed.Error);
    }
}
