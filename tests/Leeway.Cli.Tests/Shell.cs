namespace Leeway.Cli.Tests;

/// <summary>A POSIX shell in an empty folder, with <c>leeway</c> as a command.</summary>
internal sealed class Shell : IDisposable
{
    private const string Opening = """
        set -e; cd "$FOLDER"
        leeway() { "${DOTNET_HOST_PATH:-dotnet}" "$TOOL" "$@"; }

        """;

    private readonly DirectoryInfo folder;

    public Shell()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a POSIX shell.");
        folder = Directory.CreateTempSubdirectory("leeway-");
    }

    public void Write(string name, string text) => File.WriteAllText(Path.Combine(folder.FullName, name), text);

    /// <summary>Asserts that every line succeeds.</summary>
    public Printed Run(string script)
    {
        using var shell = new Spawned(
            "sh", ["-c", Opening + script],
            ("FOLDER", folder.FullName), ("TOOL", typeof(UsageException).Assembly.Location));
        var printed = shell.Finish();
        Assert.True(printed.Exit == 0, $"{script}\nexits with {printed.Exit}:\n{printed.Error}{printed.Out}");
        return printed;
    }

    public void Dispose() => folder.Delete(recursive: true);
}
