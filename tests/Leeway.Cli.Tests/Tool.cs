using System.Text.Json;
using Leeway.Cli.Commands;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Tests;

/// <summary>Runs the command in this process, as if it were piped.</summary>
internal static class Tool
{
    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    /// <summary>An argument that begins with "examples/" is taken from the repository's root, as the docs write it.</summary>
    public static Printed Run(params string[] arguments) => Run(arguments, CancellationToken.None);

    public static Printed Run(string[] arguments, CancellationToken interrupt)
    {
        using var streams = new Streams(new StringWriter { NewLine = "\n" }, new StringWriter { NewLine = "\n" });
        var rooted = arguments.Select(
            word => word.StartsWith("examples/", StringComparison.Ordinal) ? Path.Combine(Repository, word) : word);
        var exit = CommandLine.Run([.. rooted], streams, interrupt);
        return new Printed(exit, $"{streams.Out}", $"{streams.Error}");
    }

    /// <summary>Runs a command on a study given as text.</summary>
    public static Printed RunText(string command, string study, params string[] options)
    {
        using var folder = new Scratch();
        return Run([command, folder.Write("study.toml", study), .. options]);
    }

    private static string FindRepository(string folder) => File.Exists(Path.Combine(folder, "Leeway.slnx"))
        ? folder
        : FindRepository(Path.GetDirectoryName(folder)
            ?? throw new InvalidOperationException("Run the tests inside the repository."));
}

/// <summary>What a command left behind.</summary>
internal sealed record Printed(int Exit, string Out, string Error)
{
    /// <summary>The value at a path of keys and indices in the JSON, such as "leeway/ridges/0/curvature".</summary>
    public JsonElement this[string path] => path.Split('/').Aggregate(
        JsonElement.Parse(Out),
        (node, key) =>
            node.ValueKind == JsonValueKind.Array && int.TryParse(key, out var index) ? node[index] : node.GetProperty(key));

    /// <summary>Standard output with each run of white space as one space, whatever the wrapping and alignment.</summary>
    public string Prose => string.Join(' ', Out.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    public double Number(string path) => this[path].GetDouble();

    public string? Text(string path) => this[path].GetString();
}

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-");

    public string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
