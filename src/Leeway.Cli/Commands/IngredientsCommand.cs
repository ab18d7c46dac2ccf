using System.CommandLine;
using System.Text;
using System.Text.Json;
using Leeway.Aerospace.Rocket;
using Leeway.Cli.BuiltIns;
using Leeway.Cli.Terminal;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Cli.Commands;

/// <summary><c>leeway ingredients</c>: lists and searches the species that the rocket model knows.</summary>
internal sealed class IngredientsCommand
{
    private const int JsonFormat = 1;

    private readonly Argument<string[]> words = new("TEXT")
    {
        Arity = ArgumentArity.ZeroOrMore,
        Description = "Part of a name, an everyday name such as hydrazine, or a formula (default: the usual ingredients)",
    };

    private readonly Option<bool> all = new("--all") { Description = "With no TEXT, list every species" };

    private readonly Option<string> thermo = new("--thermo") { HelpName = "FILE", Description = "Read a thermo.inp of your own" };

    private readonly Option<bool> json = new("--json") { Description = "Print the list as JSON" };

    private readonly Streams streams;

    public IngredientsCommand(Streams streams)
    {
        this.streams = streams;
        Command = new("ingredients", "List or search the ingredients of the rocket model") { words, all, thermo, json };
        Command.SetAction(Run);
    }

    public Command Command { get; }

    private static void Show(Screen screen, IEnumerable<Species> found) => screen.Table(
        ["name", "formula", "g/mol", "data at, K", "kJ/mol", "also called"],
        found.Select(species => new[]
        {
            species.Name,
            species.Formula,
            Invariant($"{species.MolarMass:F3}"),
            species.LowestTemperature == species.HighestTemperature
                ? Invariant($"{species.LowestTemperature}")
                : Invariant($"{species.LowestTemperature} to {species.HighestTemperature}"),
            species.DefaultEnthalpy is { } enthalpy ? Invariant($"{Math.Round(enthalpy / 1000, 3) + 0:F3}") : "",
            string.Join(", ", species.EverydayNames),
        }));

    private static string ToJson(IEnumerable<Species> found)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            writer.WriteStartObject();
            writer.WriteNumber("format", JsonFormat);
            writer.WriteStartArray("species");
            foreach (var species in found)
            {
                Write(writer, species);
            }

            writer.WriteEndArray();
            writer.WriteEndObject();
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static void Write(Utf8JsonWriter writer, Species species)
    {
        writer.WriteStartObject();
        writer.WriteString("name", species.Name);
        writer.WriteString("formula", species.Formula);
        writer.WriteNumber("molar_mass", species.MolarMass);
        writer.WriteNumber("lowest_temperature", species.LowestTemperature);
        writer.WriteNumber("highest_temperature", species.HighestTemperature);
        if (species.DefaultEnthalpy is { } enthalpy)
        {
            writer.WriteNumber("enthalpy", enthalpy);
        }

        writer.WriteBoolean("gas", species.IsGas);
        writer.WriteBoolean("product", species.IsProduct);
        writer.WriteEndObject();
    }

    private int Run(ParseResult parsed)
    {
        var source = parsed.GetValue(thermo) is { } path
            ? ThermoSource.Read(path, cause => new UsageException(thermo.Name, cause))
            : ThermoSource.Nasa;
        var given = parsed.GetValue(words) ?? [];
        if (Array.Find(given, word => word.StartsWith("--", StringComparison.Ordinal)) is { } option)
        {
            var known = Choices.Hint(option, [all.Name, thermo.Name, json.Name]);
            throw new UsageException(Command.Name, $"unknown option {Excerpt.Quote(option)}{known}");
        }

        var text = string.Join(' ', given).Trim();
        var isShortList = text == "" && !parsed.GetValue(all);
        var found =
            source.Data.Search(text).Where(species => !isShortList || !species.IsProduct || species.EverydayNames.Count > 0)
            .OrderBy(species => text == "" ? species.Name.TrimStart('(') : "", StringComparer.OrdinalIgnoreCase).ToList();
        if (parsed.GetValue(json))
        {
            streams.ShowJson(ToJson(found), []);
        }
        else if (found.Count > 0)
        {
            streams.Show(screen =>
            {
                Show(screen, found);
                screen.BlankLine();
                screen.Paragraph("Enthalpies are at 298.15 K, or at the one temperature that has data."
                    + (isShortList ? " Any other species can be an ingredient too: search for it, or add --all." : ""));
            });
        }

        if (found.Count == 0)
        {
            streams.Tell($"leeway: no species matches {Excerpt.Quote(text)}{source.Hint(text)}");
        }

        return found.Count > 0 ? ExitStatus.Success : ExitStatus.NoDesign;
    }
}
