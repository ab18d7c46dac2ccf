using System.CommandLine;
using Leeway.Cli.BuiltIns;
using Leeway.Cli.Terminal;
using Leeway.Studies;
using Leeway.Studies.Readers;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary>What every command takes: the study, changes to its values, and the form of the output.</summary>
internal sealed class StudyArguments
{
    private readonly Argument<string> path = new("STUDY") { Description = "The study file (TOML)" };

    private readonly Option<bool> json = new("--json") { Description = "Print the whole result as JSON" };

    private readonly Option<string[]> set = new("--set")
    {
        HelpName = "NAME=VALUE",
        Description = "Change a parameter, or hold a variable at a value; may be repeated",
    };

    private readonly Option<string[]> start = new("--start")
    {
        HelpName = "NAME=VALUE",
        Description = "Change a variable's start; may be repeated",
    };

    private readonly Option<bool> fresh = new("--fresh") { Description = "Run programs again, ignoring the journal" };

    private readonly Option<string> on = new("--on")
    {
        HelpName = "PLACE",
        Description = "Where programs run: local or slurm",
    };

    public Command NewCommand(string name, string description) => new(name, description) { path, json, set, start, fresh, on };

    public bool WantsJson(ParseResult parsed) => parsed.GetValue(json);

    public Study Load(ParseResult parsed, Streams streams)
    {
        var (file, held, moved) = (parsed.GetRequiredValue(path), Assignments(parsed, set), Assignments(parsed, start));
        var plain = new StudyOverrides { BuiltIns = Catalogue.All };

        // Only the study can tell whether text that is no number names a row.
        var choices = held.Concat(moved).All(pair => NumberText.Parse(pair.Value) is not null) ? [] : ChoicesIn(file, plain);
        Dictionary<string, double> Numbers(Dictionary<string, string> texts, Option option) =>
            texts.Where(pair => !choices.Contains(pair.Key)).ToDictionary(
                pair => pair.Key,
                pair => NumberText.Parse(pair.Value)
                    ?? throw new UsageException($"{option.Name} {pair.Key}", NumberText.Complaint(pair.Value)));
        return Study.Load(file, plain with
        {
            Set = Numbers(held, set),
            Start = Numbers(moved, start),
            SetRows = held.Where(pair => choices.Contains(pair.Key)).ToDictionary(),
            StartRows = moved.Where(pair => choices.Contains(pair.Key)).ToDictionary(),
            Fresh = parsed.GetValue(fresh),
            On = parsed.GetValue(on) is { } place
                ? SlurmReader.Places.Find(place) ?? throw new UsageException(on.Name, SlurmReader.Places.Complaint(place))
                : null,
            Tell = streams.Interject,
        });
    }

    private static HashSet<string> ChoicesIn(string file, StudyOverrides overrides) => !File.Exists(file) ? [] :
        [.. Study.Load(file, overrides).Problem.Whole.Choices.SelectMany(each =>
            new[] { each.Name, Problems.Names.WithoutIndices(each.Name) })];

    /// <summary>Of two values for one name the later wins, so a script can append to a fixed command.</summary>
    private static Dictionary<string, string> Assignments(ParseResult parsed, Option<string[]> option)
    {
        var values = new Dictionary<string, string>();
        foreach (var assignment in parsed.GetValue(option) ?? [])
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var value])
            {
                throw new UsageException(option.Name, $"expected NAME=VALUE, not {Excerpt.Quote(assignment)}");
            }

            values[name] = value;
        }

        return values;
    }
}
