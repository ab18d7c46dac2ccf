using System.CommandLine;
using Leeway.Cli.Bundled;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway schema</c>: prints one of the JSON Schemas in <c>schemas</c>.</summary>
internal sealed class SchemaCommand
{
    private static readonly string[] Kinds = ["study", "result"];

    private readonly Argument<string?> kind = new("KIND")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "study (the default) for study files, or result for what run and eval print with --json",
    };

    private readonly Streams streams;

    public SchemaCommand(Streams streams)
    {
        this.streams = streams;
        Command = new("schema", "Print a JSON Schema, by which an editor completes and checks files") { kind };
        Command.Validators.Add(Mistakes.RefuseOptionsAsArguments);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var wanted = parsed.GetValue(kind) ?? Kinds[0];
        var schema = BundledFile.Under("schemas").FirstOrDefault(file => file.Path == $"schemas/{wanted}.schema.json")
            ?? throw new UsageException(Command.Name, $"there is no schema {Excerpt.Quote(wanted)}{Choices.Hint(wanted, Kinds)}");
        streams.ShowJson(schema.ReadText().TrimEnd(), []);
        return ExitStatus.Success;
    }
}
