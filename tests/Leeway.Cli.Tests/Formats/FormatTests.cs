using System.Text.Json;
using System.Text.Json.Nodes;
using Leeway.Studies;
using Leeway.Studies.Json;
using Microsoft.Data.Sqlite;

namespace Leeway.Cli.Tests.Formats;

/// <summary>
/// The folder "1" holds studies, their journals and a result, as the first release stored them. They are never made again:
/// every later version must open them whole.
/// </summary>
public sealed class FormatTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string folder;

    public FormatTests()
    {
        folder = Path.GetDirectoryName(scratch.Write("page.html", ""))!;
        foreach (var file in Directory.GetFiles(Path.Combine(Tool.Repository, "tests", "Leeway.Cli.Tests", "Formats", "1")))
        {
            File.Copy(file, In(Path.GetFileName(file)));
        }
    }

    [Theory]
    [InlineData("study", "beam.stress", 6 * 5e3 / (0.1 * 0.2 * 0.2))]
    [InlineData("files", "plate.area", 0.1 * 0.1)]
    public void The_journal_answers_for_its_program_and_loses_no_entry(string study, string output, double expected)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The program is a shell script.");
        var before = Entries(study);

        var printed = Tool.Run("eval", In($"{study}.toml"), "--json");

        Assert.Equal(expected, printed.Number($"outputs/{output}"), 1e-6);
        Assert.NotEmpty(before);
        Assert.Equal(before, Entries(study));
    }

    [Fact]
    public void The_study_gives_the_same_optimum_and_every_field_that_it_gave()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The program is a shell script.");
        var stored = JsonElement.Parse(File.ReadAllText(In("result.json")));

        var printed = Tool.Run("run", In("study.toml"), "--json");

        Assert.Equal(Math.Pow(6 * 5e3 / 1e7 / 9, 2.0 / 3) * 3, printed.Number("objective"), 1e-7);
        Assert.Equal(stored.GetProperty("objective").GetDouble(), printed.Number("objective"), 1e-7);
        Assert.Subset(Fields(JsonElement.Parse(printed.Out), "").ToHashSet(), Fields(stored, "").ToHashSet());
    }

    [Fact]
    public void The_result_gives_a_report()
    {
        var printed = Tool.Run("report", In("result.json"), "--output", In("page.html"));

        Assert.True(printed.Exit == 0, printed.Error);
        var page = File.ReadAllText(In("page.html"));
        Assert.All(["Beam", "strength", "<svg"], text => Assert.Contains(text, page, StringComparison.Ordinal));
    }

    [Fact]
    public void A_result_saved_in_a_code_page_gives_a_note()
    {
        var text = File.ReadAllText(In("result.json")).Replace("Beam", "Träger", StringComparison.Ordinal);
        File.WriteAllBytes(In("result.json"), System.Text.Encoding.Latin1.GetBytes(text));

        Assert.Contains("is not UTF-8", Tool.Run("report", In("result.json"), "--output", In("page.html")).Error);
    }

    [Fact]
    public void The_result_is_read_back_with_every_value()
    {
        var stored = JsonNode.Parse(File.ReadAllText(In("result.json")))!.AsObject();

        var read = JsonNode.Parse(ResultFile.Load(In("result.json")).ToJson())!;

        Assert.All(stored, field => Assert.Equal(field.Value?.ToJsonString(), read[field.Key]?.ToJsonString()));
    }

    public void Dispose() => scratch.Dispose();

    private static IEnumerable<string> Fields(JsonElement node, string path) => node.ValueKind switch
    {
        JsonValueKind.Object =>
            node.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}/{field.Name}")).Append(path),
        JsonValueKind.Array => node.EnumerateArray().SelectMany(item => Fields(item, path)).Append(path),
        _ => [path],
    };

    private string In(string name) => Path.Combine(folder, name);

    private List<string> Entries(string study)
    {
        using var journal = new SqliteConnection($"Data Source={In($"{study}.journal")};Pooling=false");
        journal.Open();
        using var query = new SqliteCommand("SELECT inputs || reply FROM evaluations ORDER BY id", journal);
        using var rows = query.ExecuteReader();
        return [.. rows.Cast<System.Data.IDataRecord>().Select(row => row.GetString(0))];
    }
}
