using System.CommandLine;
using Leeway.Cli.Bundled;
using Leeway.Cli.Terminal;
using Leeway.Problems;
using Leeway.Studies.Programs.Processes;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway new</c>: lists the bundled examples, or writes one out.</summary>
internal sealed class NewCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The example to write (default: list them all)",
    };

    private readonly Argument<string?> folder = new("FOLDER")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Where to write it; made if it is missing (default: the current folder)",
    };

    private readonly Streams streams;

    public NewCommand(Streams streams)
    {
        this.streams = streams;
        Command = new("new", "List the example studies, or write one out to start from") { name, folder };
        Command.Validators.Add(Mistakes.RefuseOptionsAsArguments);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private static void List(Screen screen, IEnumerable<Example> examples)
    {
        screen.Table(
            ["name", "needs", "title"],
            examples.Select(example => new[] { example.Name, string.Join(", ", example.Programs), example.Title }));
        screen.BlankLine();
        screen.Paragraph("Write one out with 'leeway new NAME', or 'leeway new NAME FOLDER'.");
    }

    private static void SayWhatIsNext(Screen screen, Example example, string[] paths)
    {
        screen.Heading(example.Title);
        Array.ForEach(paths, screen.Line);
        screen.Heading("Next");
        foreach (var program in example.Programs.Where(program => Launch.Find(program, "") is null))
        {
            screen.Paragraph($"Install {program}, which the study runs. It is not on the PATH.");
        }

        screen.Line($"leeway run {ForShell(paths[0])}");
        screen.Line($"leeway run {ForShell(paths[0])} --report {ForShell(Path.ChangeExtension(paths[0], ".html"))}");
    }

    /// <summary>A path as one word of a command that can be pasted.</summary>
    private static string ForShell(string path) =>
        path.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_' || letter == Path.DirectorySeparatorChar)
            ? path
        : OperatingSystem.IsWindows() ? $"\"{path}\""
        : $"'{path.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    private int Run(ParseResult parsed)
    {
        var examples = Example.ReadAll();
        if (parsed.GetValue(name) is not { } wanted)
        {
            streams.Show(screen => List(screen, examples));
            return ExitStatus.Success;
        }

        var example = examples.FirstOrDefault(known => wanted == known.Name || wanted == known.Files[0].Path)
            ?? throw Unknown(wanted, examples);
        var files = example.Files
            .Select(file => (Path: Path.Combine([parsed.GetValue(folder) ?? "", .. file.Path.Split('/')]), file.Text)).ToList();
        NewFiles.Write(Command.Name, files);
        streams.Show(screen => SayWhatIsNext(screen, example, [.. files.Select(file => file.Path)]));
        return ExitStatus.Success;
    }

    private UsageException Unknown(string wanted, IEnumerable<Example> examples) => new(
        Command.Name,
        $"there is no example {Excerpt.Quote(wanted)}; "
        + (Spelling.Nearest(wanted, examples.Select(example => example.Name)) is { } near
            ? $"did you mean '{near}'?"
            : "'leeway new' lists them"));
}
