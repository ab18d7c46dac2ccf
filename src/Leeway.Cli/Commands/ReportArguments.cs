using System.CommandLine;
using Leeway.Cli.Report;
using Leeway.Problems;
using Leeway.Studies.Text;

namespace Leeway.Cli.Commands;

/// <summary>The options that ask for a report and choose its maps. Both are checked before anything is evaluated.</summary>
internal sealed class ReportArguments
{
    private readonly Option<string> report = new("--report") { HelpName = "FILE", Description = "Also write an HTML report" };

    private readonly Option<string[]> map = new("--map")
    {
        HelpName = "X,Y",
        Description = "The two variables, or three fractions, of a map in the report; may be repeated",
    };

    public void AddTo(Command command)
    {
        command.Add(report);
        command.Add(map);
    }

    public PageFile? File(ParseResult parsed) => parsed.GetValue(report) is { } path ? new(path, report.Name) : null;

    /// <summary>
    /// JSON keeps what costs no evaluation, so that a report can be drawn from it later. The screen needs nothing.
    /// </summary>
    public PictureRequest? Pictures(ParseResult parsed, Problem problem, bool wantsJson)
    {
        var (wantsPage, maps) = (parsed.GetValue(report) is not null, parsed.GetValue(map) ?? []);
        if (!wantsPage && !wantsJson)
        {
            return maps.Length == 0 ? null : throw new UsageException(map.Name, "a map is part of the report; add --report FILE");
        }

        int[][] chosen = [.. maps.Distinct().Select(names => Columns(names, problem))];
        return new() { MaySample = wantsPage, Maps = chosen, Draw = ModelDrawings.Of };
    }

    private int[] Columns(string names, Problem problem)
    {
        var chosen = Array.ConvertAll(names.Split(',', StringSplitOptions.TrimEntries), name => Find(name, problem));
        var columns = Array.ConvertAll(chosen, variable => variable.Index);
        var fraction = Array.Find(chosen, variable => variable.IsFraction);
        var fault = columns.Distinct().Count() < columns.Length ? "a variable is named twice"
            : fraction is null ? (columns.Length == 2 ? null : "expected two variables, as in x,y")
            : columns.Length == 3 && problem.Whole.Mixtures.Exists(mixture => columns.All(mixture.Fractions.Contains)) ? null
            : $"'{fraction.Name}' is a fraction, so its map takes three fractions of its mixture";
        return fault is null ? columns : throw new UsageException($"{map.Name} {Excerpt.Quote(names)}", fault);
    }

    private Variable Find(string name, Problem problem)
    {
        if (problem.Variables.FirstOrDefault(variable => variable.Name == name) is not { } found)
        {
            var hint = Choices.Hint(name, [.. problem.Variables.Select(variable => variable.Name)]);
            throw new UsageException(map.Name, $"there is no variable {Excerpt.Quote(name)}{hint}");
        }

        if (found.IsListed)
        {
            throw new UsageException(map.Name, $"'{name}' takes only listed values, so it cannot span a map");
        }

        return found.Min < found.Max ? found : throw new UsageException(map.Name, $"'{name}' is held, so it cannot span a map");
    }
}
