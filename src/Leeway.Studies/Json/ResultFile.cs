using System.Text.Json;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Json;

/// <summary>Reads the JSON of a run back into its result, and says what is wrong with a file that is something else.</summary>
internal static class ResultFile
{
    private const int Format = ResultJson.Format;

    /// <summary>Room for the result of 100,000 variables several times over.</summary>
    private const int MostMegabytes = 256;

    private const string HowToSave = "save one with: leeway run study.toml --json > result.json";

    public static Result Load(string path)
    {
        try
        {
            var text = new FileInfo(path) is { Exists: true, Length: > MostMegabytes << 20 }
                ? null
                : TextFile.Read(path, MostMegabytes << 20);
            return text is null
                ? throw new StudyException(path, Invariant($"the file is larger than {MostMegabytes} MB, the limit for a result"))
                : Parse(text, path);
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            throw new StudyException(path, FileFault.Cause(path, error, "result"), error);
        }
    }

    public static Result Parse(string text, string path)
    {
        if (!text.AsSpan().TrimStart().StartsWith('{'))
        {
            throw new StudyException(path, path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                ? $"this is a study, not a result; to solve it, use: leeway run {path} --report report.html"
                : $"{(string.IsNullOrWhiteSpace(text) ? "the file is empty" : "this is not a result in JSON")}; {HowToSave}");
        }

        var root = new FieldReader(Element(text, path), path);
        return root.Number("format", null) switch
        {
            > Format and var newer => throw new StudyException(
                path,
                Invariant($"the result has format {newer}, and this version of leeway reads format {Format}; update leeway")),
            Format when root.Has("status", true) => RunJson.Map(root, null),
            _ => throw new StudyException(path, $"this JSON is not the result of 'leeway run'; {HowToSave}"),
        };
    }

    private static JsonElement Element(string text, string path)
    {
        try
        {
            return JsonElement.Parse(text);
        }
        catch (JsonException error)
        {
            var (line, column) = ((int)(error.LineNumber ?? 0) + 1, (int)(error.BytePositionInLine ?? 0) + 1);
            var isAtEnd = line >= text.AsSpan().TrimEnd().Count('\n') + 1 && !text.AsSpan().TrimEnd().EndsWith("\n}");
            throw new StudyException(
                path, line, column, $"the result is damaged: {(isAtEnd ? "it is cut short, or " : "")}this is not valid JSON");
        }
    }
}
