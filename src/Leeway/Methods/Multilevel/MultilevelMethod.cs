using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// Sobieszczanski-Sobieski's linear decomposition (NASA TM-83248). Each subsystem makes its cumulative constraint as small as
/// it can with its ancestors' variables held, and is then replaced by the sensitivities of that optimum while its parent is
/// optimised. docs/methods/multilevel.md maps the equations and lists the departures.
/// </summary>
internal sealed class MultilevelMethod(SolveOptions options, DesignSpace space) : IMethod
{
    private readonly List<(double[] Design, MultilevelResult Report)> searches = [];

    public string Name => "multilevel";

    /// <exception cref="ProblemException">There are no subsystems, or a setting is out of range.</exception>
    public static MultilevelMethod For(SolveOptions options, DesignSpace space)
    {
        var nodes = space.Evaluator.Problem.Hierarchy?.Nodes
            ?? throw new ProblemException(
                Place.Of("solve", "method"), "the method 'multilevel' needs [subsystems], and there are none");
        if (nodes.FirstOrDefault(node => node.Method is not null && !TreeNode.Methods.Contains(node.Method)) is { } odd)
        {
            throw new ProblemException(
                odd.Place,
                    $"a subsystem cannot use the method '{odd.Method}'; choose from {string.Join(", ", TreeNode.Methods)}");
        }

        var settings = options.Multilevel;
        Require(settings.MoveLimit is > 0 and <= MoveLimits.Widest, "move_limit", "above 0 and at most 0.6");
        Require(settings.Tolerance is null or (> 0 and < 1), "tolerance", "above 0 and below 1");
        Require(settings.Decrements >= 1, "decrements", "at least 1");
        Require(settings.MaxCycles >= 1, "max_cycles", "at least 1");
        Require(Enum.IsDefined(settings.Cumulative), "cumulative", "margin or squared");
        return new(options, space);
    }

    /// <summary>The problem is the whole space, of which only final points are evaluated.</summary>
    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
    {
        var stage = space.Evaluator.Budget.Stage;
        using var tree = new Tree(space);
        using var search = new MultilevelSearch(space, tree, start, options);
        var (outcome, report) = search.Run();
        searches.Add((outcome.Point.X, report));
        space.Evaluator.Budget.Stage = stage;
        return outcome;
    }

    /// <summary>The cycles of the search that led to a design, or else of the last search.</summary>
    public MultilevelResult ReportFor(IReadOnlyDictionary<string, double> variables)
    {
        var design = space.Labels.Variables.Select(name => variables.GetValueOrDefault(name, double.NaN));
        return searches.FindLast(search => search.Design.SequenceEqual(design)).Report ?? searches.LastOrDefault().Report
            ?? new();
    }

    private static void Require(bool holds, string key, string range)
    {
        if (!holds)
        {
            throw new ProblemException(Place.Of("solve", "multilevel", key), $"'{key}' must be {range}");
        }
    }
}
