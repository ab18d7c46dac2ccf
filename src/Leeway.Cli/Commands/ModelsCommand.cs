using System.CommandLine;
using Leeway.Cli.BuiltIns;
using Leeway.Cli.Bundled;
using Leeway.Cli.Terminal;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway models</c>: lists the built-in models, or describes one from the lists that check studies.</summary>
internal sealed class ModelsCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The model to describe (default: list them all)",
    };

    private readonly Streams streams;

    public ModelsCommand(Streams streams)
    {
        this.streams = streams;
        Command = new("models", "List the built-in models, or describe one's inputs, outputs and units") { name };
        Command.Validators.Add(Mistakes.RefuseOptionsAsArguments);
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private static void List(Screen screen)
    {
        screen.Table(["name", "computes"], Catalogue.All.Select(model => new[] { model.Name, model.Summary }));
        screen.BlankLine();
        screen.Paragraph("'leeway models NAME' gives one's settings, inputs, outputs and units.");
    }

    private static void Describe(Screen screen, BuiltIn model)
    {
        screen.Heading(model.Name);
        screen.Paragraph(model.Summary);
        screen.Paragraph($"In a study, it is a table [models.MODEL] with use = \"{model.Name}\".");
        Section(screen, "Settings: keys of that table", model.Settings);
        Section(screen, "Inputs: numbers or formulas, under 'inputs'; give those that have no default", model.Inputs);
        Section(screen, "Outputs: MODEL.name in formulas", model.Outputs);
        screen.Heading("Examples");
        foreach (var example in Example.ReadAll().Where(example => example.BuiltIns.Contains(model.Name)))
        {
            screen.Line($"leeway new {example.Name}");
        }
    }

    private static void Section(Screen screen, string heading, IReadOnlyList<Quantity> quantities)
    {
        if (quantities.Count > 0)
        {
            screen.Heading(heading);
            screen.Table(["name", "unit", "default", "meaning"], quantities.Select(quantity => new[]
            {
                quantity.Name, quantity.Unit, quantity.Default is { } usual ? NumberText.Exact(usual) : "", quantity.Meaning,
            }));
        }
    }

    private int Run(ParseResult parsed)
    {
        var wanted = parsed.GetValue(name);
        streams.Show(wanted is null ? List : screen => Describe(screen, Find(wanted)));
        return ExitStatus.Success;
    }

    private BuiltIn Find(string wanted) => Catalogue.All.FirstOrDefault(model => model.Name == wanted)
        ?? throw new UsageException(
            Command.Name,
            $"there is no built-in model {Excerpt.Quote(wanted)}"
            + Choices.Hint(wanted, [.. Catalogue.All.Select(model => model.Name)]));
}
