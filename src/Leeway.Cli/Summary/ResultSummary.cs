using Leeway.Cli.Terminal;
using Leeway.Problems;
using Leeway.Results;
using Leeway.Studies;
using Leeway.Studies.Text;

namespace Leeway.Cli.Summary;

/// <summary>
/// What is said of a result. The types of this folder choose the facts and put them into words; the screen and the report only
/// lay them out.
/// </summary>
internal sealed class ResultSummary(Result result)
{
    public Result Result => result;

    public LeewayResult Leeway => result.Leeway;

    /// <summary>What was asked; empty if a saved result does not say.</summary>
    public Statement Study { get; } = result.Statement
        ?? new(null, Goal.None, null, Named.Of<StatedVariable>([]), Named.Of<double>([]), Named.Of<string[]>([]));

    /// <summary>Empty unless pictures were asked for.</summary>
    public PlotData Pictures { get; } = result.PlotData ?? new(new([], [], []), [], [], []);

    public OrderedDictionary<string, VariableSummary> Variables => field ??= VariableSummary.All(this);

    public FitSummary? Fit => result.Fit is { } fit ? new(fit, this) : null;

    public ListedSummary Listed => field ??= new(this);

    public ScatterSummary? Scatter => result.Scatter is { } scatter ? new(scatter, this) : null;

    /// <summary>The constraints and then the bounds that the design rests on, in the order stated.</summary>
    public List<LimitSummary> Limits => field ??= LimitSummary.All(this);

    /// <summary>The broken limits first, then those that bind, dearest first, then the rest by their margins.</summary>
    public List<LimitSummary> RankedLimits => field ??=
    [
        .. Limits.OrderBy(
            limit => (limit.IsMet, !limit.IsActive, limit.Worth == 0, !limit.IsByShare, -Math.Abs(limit.Worth), limit.Margin)),
    ];

    public bool IsFeasible => result.Status is Status.Optimal or Status.Feasible;

    public bool HasActiveConstraint => result.Constraints.Values.Any(constraint => constraint.Active);

    public double? Loss => Leeway.Loss is > 0 and var loss ? loss : null;

    /// <summary>The sign of a change of the objective for the worse.</summary>
    public int Worse => Study.Goal == Goal.Maximize ? -1 : 1;

    /// <summary>Warnings and the analysis come first: they qualify the figures, and must survive a cut.</summary>
    public IReadOnlyList<string> Notes => [.. Leeway.Notes.Concat(result.Notes).OrderByDescending(Warnings.Is)];

    public (string Text, Tone Tone) Headline => (result.Status, Figures.Of(result.Objective)) switch
    {
        (Status.Optimal, var objective) when Listed.Claim is { } claim => ($"Optimal: {objective}, {claim}", Tone.Good),
        (Status.Optimal, var objective) => ($"Optimal: a local {Extremum} of {objective}", Tone.Good),
        (Status.Feasible, _) when result.Objective is null => ("Feasible: every constraint is met", Tone.Good),
        (Status.Feasible, var value) => ($"Feasible, but not shown to be optimal: the objective is {value}", Tone.Doubtful),
        (Status.Infeasible, _) => ("Infeasible: no design that meets every constraint was found", Tone.Bad),
        (Status.Unbounded, _) => ($"Unbounded: the objective {(Worse < 0 ? "rises" : "falls")} without limit", Tone.Bad),
        _ => ("Failed: no design could be evaluated", Tone.Bad),
    };

    /// <summary>The evidence for the headline. Only an optimum's message leaves out that the run was cut short.</summary>
    public string Verdict => result.Message + (result.Status, result.Stop) switch
    {
        (Status.Optimal, StopReason.Budget) => " The budget ran out before the run was complete.",
        (Status.Optimal, StopReason.Cancelled) => " The run was interrupted before it was complete.",
        _ => "",
    };

    /// <summary>Which methods searched, and what the run cost.</summary>
    public string Effort
    {
        get
        {
            var count = result.Evaluations;
            var methods = IsSearchShared ? Wording.List(result.Stages.Select(stage => stage.Method).Distinct()) : result.Method;
            var search = $"{Figures.Count(result.Iterations, "iteration")} and {Figures.Count(count.Search, "evaluation")}";
            var analysis = result.Status == Status.Optimal || count.Analysis > 0
                ? $"; the analysis (depth {Words.Depths[result.Depth]}) took {Figures.Count(count.Analysis, "evaluation")}"
                : "";
            var failed = count.Failed > 0 ? $" {Figures.Count(count.Failed, "evaluation")} failed." : "";
            return $"The search ({methods}) took {search}{analysis}.{failed}";
        }
    }

    /// <summary>Each stage's method, evaluations and objective. Empty if the method that was chosen did all the work.</summary>
    public List<string[]> Stages =>
    [
        .. result.Stages.Where(_ => IsSearchShared)
            .Select(stage => new[] { stage.Method, Figures.Of(stage.Evaluations, digits: 10), Wording.IfAny(stage.Objective) }),
    ];

    /// <summary>How many optima several starts led to.</summary>
    public string Optima =>
        (result.Optima.Count == 1 ? "One optimum was" : $"{Figures.Of(result.Optima.Count)} distinct optima were")
        + $" found, from {Figures.Count(result.Optima.Aggregate(0, (starts, optimum) => starts + optimum.Starts), "start")}";

    private bool IsSearchShared => result.Stages.Any(stage => stage.Method != result.Method);

    private string Extremum => Study.Goal switch { Goal.Maximize => "maximum", Goal.Minimize => "minimum", _ => "optimum" };

    public string UnitOf(string variable) => Study.Variables.GetValueOrDefault(variable)?.Unit ?? "";
}
