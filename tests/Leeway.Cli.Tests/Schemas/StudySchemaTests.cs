using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Leeway.Cli.BuiltIns;
using Leeway.Cli.Tests.Docs;
using Leeway.Search.Plans;
using Leeway.Studies;
using Leeway.Studies.Text;

namespace Leeway.Cli.Tests.Schemas;

/// <summary>Holds the schema to the readers, by giving both the studies of <see cref="EveryKey"/> and changes to them.</summary>
public sealed partial class StudySchemaTests : IDisposable
{
    private const string Method = "/solve/method";

    private static readonly Schema Schema = new("study");

    private readonly Scratch folder = new();
    private readonly List<JsonNode> studies;

    public StudySchemaTests() =>
        studies = [.. EveryKey.Studies(folder.Write("thermo.inp", EveryKey.Thermo)).Select(StudyTree.Of)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_example_is_valid() => Assert.All(
        Directory.GetFiles(Path.Combine(Tool.Repository, "examples"), "*.toml", SearchOption.AllDirectories),
        path => Schema.Check(StudyTree.Of(File.ReadAllText(path))));

    [Fact]
    public void Every_study_in_the_docs_is_valid() => Assert.All(
        Block.All.Where(block => block.Language == "toml" && block.Mark("exit") != "2"),
        block => Schema.Check(StudyTree.Of(Completed(block))));

    [Fact]
    public void The_readers_accept_every_key_of_the_schema()
    {
        Assert.All(studies, study => Assert.Null(FaultOf(study)));
        Assert.All(Schema.Properties.Except(studies.SelectMany(Schema.Check).Select(match => match.Part)), Assert.Fail);
    }

    [Fact]
    public void The_readers_accept_no_key_that_the_schema_lacks()
    {
        // A key is either spelt out in a reader, or listed by a built-in model.
        string[] sources = ["src/Leeway.Studies/Readers", "src/Leeway.Cli/BuiltIns"];
        var words = sources.SelectMany(source => Directory.GetFiles(Path.Combine(Tool.Repository, source)))
            .SelectMany(path => QuotedWord().Matches(File.ReadAllText(path))).Select(word => word.Groups[1].Value)
            .Concat(Catalogue.All.SelectMany(model => model.Inputs).Select(input => input.Name)).ToHashSet();

        Assert.All(Places("properties"), place => Assert.All(words.Except(Schema.KeysOf(place.Part)), word =>
        {
            var study = place.Study.DeepClone();
            Schema.At(study, place.Value)[word] = 1;
            var (fault, hasOwnComplaint) = (FaultOf(study), word is "use" or "experiment" or "minimize" or "maximize" or "fit");
            Assert.True(
                fault is not null && (hasOwnComplaint || fault.Contains($"unknown key '{word}'", StringComparison.Ordinal)),
                $"{place.Value}/{word}: {fault}");
        }));
    }

    [Fact]
    public void Each_choice_has_the_words_that_its_reader_offers() => Assert.All(
        Places("enum").Where(place => !place.Value.EndsWith("/use", StringComparison.Ordinal)),
        place =>
        {
            var words = place.Part["enum"]!.AsArray().Select(word => $"{word}").ToList();
            var offered = place.Value == Method
                ? string.Join(", ", MethodTable.Names)
                : FaultOf(With(place.Study, place.Value, "'????????????'"));
            Assert.EndsWith(words is [".", ","] ? "\".\" or \",\"" : string.Join(", ", words), offered);
        });

    [Fact]
    public void No_value_that_loads_is_marked_as_wrong()
    {
        string[] values = ["-1", "0", "0.5", "1", "2", "2000", "true", "false", "'k'", "'1 %'", "[]", "[1]", "['k']", "{}"];
        var changed =
            from study in studies
            from place in Schema.Walk(study).Skip(1).Where(place => place.Pointer != Method)
            from value in values
            select With(study, place.Pointer, value);

        Assert.All(changed.Where(study => FaultOf(study) is null), study => Assert.True(Schema.Accepts(study), $"{study}"));
    }

    [Theory]
    [InlineData("minimise = 'x'")]
    [InlineData("variables.x = { min = 0 }")]
    [InlineData("subsystems.a.subsystems.b.variables.x = { start = 1, maximum = 2 }")]
    [InlineData("constraints.c = { rule = 'x <= 1', tolerance = 0 }")]
    [InlineData("leeway.loss = '0.1'")]
    [InlineData("solve.starts = 1.5")]
    [InlineData("models.m = { command = 'dotnet sim.dll', outputs = ['y'] }")]
    [InlineData("models.m = { use = 'escape', inputs.thrust = 1 }")]
    public void A_mistake_is_refused_by_both(string study)
    {
        Assert.NotNull(FaultOf(StudyTree.Of(study)));
        Assert.False(Schema.Accepts(StudyTree.Of(study)));
    }

    [Fact]
    public void Every_built_in_model_has_its_meanings_units_and_defaults() => Assert.All(Catalogue.All, model =>
    {
        var keys = Schema.At(Schema.Root, $"/definitions/{model.Name}/properties");
        Assert.All(model.Settings, setting => Assert.Equal(setting.Default, Default(keys[setting.Name]!)));
        Assert.All(model.Inputs, input =>
        {
            var part = Schema.At(keys, $"/inputs/properties/{input.Name}");
            var unit = input.Unit == "" ? "" : $" ({input.Unit})";
            Assert.Equal(input.Default, Default(part));
            Assert.Equal($"{input.Meaning}{unit}.", $"{part["description"]}", ignoreCase: true);
        });
    });

    [Fact]
    public void The_reference_names_every_key_but_those_of_built_in_models()
    {
        var page = File.ReadAllText(Path.Combine(Tool.Repository, "docs/studies.md"));
        var keys = Schema.Properties.Select(pointer => pointer.Split('/'))
            .Where(path => !Catalogue.All.Any(model => model.Name == path[2])).Select(path => path[^1]);

        Assert.All(keys, key => Assert.Matches($@"`(\[?[\w.-]+\.|\[)?{key}[]`.]", page));
    }

    private static double? Default(JsonNode part) =>
        part["default"]?.AsValue().TryGetValue(out double number) is true ? number : null;

    /// <summary>A fragment with the study that it adds to.</summary>
    private static string Completed(Block block) =>
        block.Mark("extends") is { } path ? File.ReadAllText(Path.Combine(Tool.Repository, path)) + block.Text
        : block.Mark("continues") is null ? block.Text
        : Completed(block.Earlier.Last(earlier => earlier.Language == "toml")) + block.Text;

    private static JsonNode With(JsonNode study, string pointer, string value)
    {
        var copy = study.DeepClone();
        Schema.At(copy, pointer).ReplaceWith(JsonNode.Parse(value.Replace('\'', '"')));
        return copy;
    }

    private static string? FaultOf(JsonNode study)
    {
        try
        {
            var source = new SourceText(Path.Combine(Tool.Repository, "examples", "study.toml"), StudyTree.ToToml(study));
            Study.Parse(source, new() { BuiltIns = Catalogue.All });
            return null;
        }
        catch (StudyException fault)
        {
            return fault.Message;
        }
    }

    [GeneratedRegex("\"([a-z][a-z0-9_-]*)\"")]
    private static partial Regex QuotedWord();

    /// <summary>Each part of the schema that has a keyword, with a value that it describes.</summary>
    private List<(JsonNode Part, JsonNode Study, string Value)> Places(string keyword)
    {
        var uses = studies.SelectMany(study => Schema.Check(study).Select(match => (match.Part, match.Value, Study: study)))
            .Where(use => keyword != "properties" || Schema.At(use.Study, use.Value) is JsonObject).ToLookup(use => use.Part);
        return
        [
            .. from part in Schema.With(keyword)
               let use = uses[part.Pointer].First()
               select (part.Part, use.Study, use.Value),
        ];
    }
}
