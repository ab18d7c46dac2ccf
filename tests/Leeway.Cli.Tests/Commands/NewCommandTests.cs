using Leeway.Cli.Bundled;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Commands;

public sealed class NewCommandTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-");

    public static TheoryData<string> Names => [.. Originals.Select(path => Path.GetFileNameWithoutExtension(path))];

    private static string[] Originals =>
        Directory.GetFiles(Path.Combine(Tool.Repository, "examples"), "*.toml", SearchOption.AllDirectories);

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void The_list_has_every_example_once_with_its_title()
    {
        var rows = Tool.Run("new").Out.Split('\n').Select(line => line.Trim()).ToList();

        Assert.All(Originals, path => Assert.EndsWith(
            File.ReadLines(path).First(line => line.StartsWith("title", StringComparison.Ordinal)).Split('"')[1],
            Assert.Single(rows, row => row.Split(' ')[0] == Path.GetFileNameWithoutExtension(path))));
        Assert.Contains("filter ngspice Low-pass filter", Tool.Run("new").Prose);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_example_evaluates_where_it_is_written(string name)
    {
        var (written, study) = (Tool.Run("new", name, At("a/b")), At($"a/b/{name}.toml"));
        var original = Originals.Single(path => Path.GetFileNameWithoutExtension(path) == name);

        Assert.Equal(0, written.Exit);
        Assert.Equal(File.ReadAllText(original), File.ReadAllText(study));
        foreach (var program in Example.ReadAll().Single(example => example.Name == name).Programs)
        {
            Assert.Equal(Launch.Find(program, "") is null, written.Out.Contains($"Install {program}", StringComparison.Ordinal));
            Assert.SkipWhen(Launch.Find(program, "") is null, $"{program} is not installed.");
        }

        var evaluated = Tool.Run("eval", study);
        Assert.True(evaluated.Exit == 0, evaluated.Error + evaluated.Out);
    }

    [Theory]
    [InlineData("propfan", "propfan.toml")]
    [InlineData("fin.toml", "fin.py fin.toml")]
    [InlineData("propeller", "blade.txt polar.csv propeller.toml")]
    public void Only_what_an_example_needs_is_written(string name, string files)
    {
        Tool.Run("new", name, folder.FullName);

        Assert.Equal(files.Split(' '), folder.GetFiles("*", SearchOption.AllDirectories).Select(file => file.Name).Order());
    }

    [Theory]
    [InlineData("fin", "fin.toml", "exists and differs")]
    [InlineData("fin", "fin.py", "exists and differs")]
    [InlineData("propeller", "propeller", "is a file")]
    public void A_file_in_the_way_is_kept_and_nothing_is_written(string name, string mine, string cause)
    {
        File.WriteAllText(At(mine), "mine");
        var printed = Tool.Run("new", name, folder.FullName);

        Assert.Equal((2, "", "mine"), (printed.Exit, printed.Out, File.ReadAllText(At(mine))));
        Assert.Contains($"{mine}' {cause}", printed.Error);
        Assert.Single(folder.GetFileSystemInfos());
    }

    [Fact]
    public void A_second_time_brings_back_what_is_missing()
    {
        Tool.Run("new", "fin", folder.FullName);
        File.Delete(At("fin.py"));

        Assert.Equal((0, true), (Tool.Run("new", "fin", folder.FullName).Exit, File.Exists(At("fin.py"))));
    }

    [Fact]
    public void The_next_command_can_be_pasted_whatever_the_folder_is_called()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The quoting is that of a POSIX shell.");

        Assert.Contains($"  leeway run '{At(@"Jo'\''s  work/lob.toml")}'\n", Tool.Run("new", "lob", At("Jo's  work")).Out);
    }

    [Theory]
    [InlineData("new rosenbrok", "did you mean 'rosenbrock'?")]
    [InlineData("new mine", "'leeway new' lists them")]
    [InlineData("new lob --force", "unknown option '--force'")]
    [InlineData("new lob here there", "there")]
    public void A_slip_is_refused(string line, string cause)
    {
        var printed = Tool.Run(line.Split(' '));

        Assert.Equal((2, ""), (printed.Exit, printed.Out));
        Assert.Contains(cause, printed.Error);
    }

    private string At(string path) => Path.Combine(folder.FullName, path);
}
