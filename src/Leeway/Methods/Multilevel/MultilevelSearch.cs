using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Methods.Multilevel;

/// <summary>One run of the report's overall iterative procedure.</summary>
internal sealed class MultilevelSearch : IDisposable
{
    /// <summary>
    /// The top first pays this many times the objective's variation for a violation of one scale: more than any usual price.
    /// </summary>
    private const double FirstPenalty = 30;

    /// <summary>
    /// If the design sticks outside its constraints, the penalty is raised by this factor, up to this multiple.
    /// </summary>
    private const double Raise = 30, MostPenalty = 1e5;

    private readonly DesignSpace whole;
    private readonly Node[] nodes;
    private readonly SolveOptions options;
    private readonly MoveLimits limits;
    private readonly Sweep sweep;
    private readonly Termination termination;
    private readonly MultilevelHistory history;
    private readonly Schedule? schedule;
    private double[] design;
    private Point checkedPoint;
    private CycleState? state;
    private Unboundedness? unboundedness;
    private (NodeOptimum Optimum, PredictedReduction? Promise, double Length)? step;
    private (double Variation, double Penalty) measure = (0, FirstPenalty);
    private Waiting waiting = Waiting.ForAll;

    public MultilevelSearch(DesignSpace whole, Tree tree, Point start, SolveOptions options)
    {
        (this.whole, nodes, this.options, checkedPoint, design) = (whole, tree.Nodes, options, start, tree.DesignAt(start));
        limits = new(tree.Variables, design, options.Multilevel.MoveLimit);
        (sweep, termination, history) =
            (new(nodes, limits, options), new(options.Multilevel, whole.HasExactDerivatives), new(whole, tree, limits));
        schedule = options.Multilevel.Cumulative == CumulativeConstraint.Squared ? new(options.Multilevel.Decrements) : null;
    }

    private Node Top => nodes[0];

    public (SearchOutcome Outcome, MultilevelResult Report) Run()
    {
        var (stop, cause) = Guarded();
        var prices = step is { Optimum: var top } ? new Prices(top, nodes) : null;
        double[] scales = [.. whole.Free.Columns.Select((variable, j) => limits.Scale(variable, checkedPoint.X[j]))];
        var outcome = new SearchOutcome(checkedPoint, stop, history.Count, scales)
        {
            Cause = cause,
            Evidence = new(prices?.OfWhole(whole, checkedPoint, scales, mayDifferentiate: stop == StopReason.Converged)),
        };
        return (outcome, history.Report(prices, stop == StopReason.Converged));
    }

    public void Dispose() => sweep.Dispose();

    private (StopReason Stop, string? Cause) Guarded()
    {
        try
        {
            return Iterate();
        }
        catch (RunStoppedException stopped)
        {
            return (stopped.Reason, stopped.Message);
        }
        catch (NodeFailedException failure)
        {
            return (StopReason.ModelFailed, failure.Message);
        }
    }

    private (StopReason Stop, string? Cause) Iterate()
    {
        while (history.Count < options.Multilevel.MaxCycles)
        {
            whole.Evaluator.Budget.Stage = Invariant($"cycle {history.Count + 1}");
            var now = SweepOrStepBack();                                         // steps 2 to 6
            if (unboundedness!.HasDiverged(now.Point))
            {
                return (StopReason.Stalled, "a variable grows without limit");
            }

            var isStill = OptimiseTop(now);                                      // steps 7 and 8
            var progress =
                now.IsCurrent ? termination.After(now.Violation, now.AreAllMet, isStill) : TerminationState.Progressing;
            if (progress == TerminationState.Converged)                                  // step 9
            {
                return (StopReason.Converged, null);
            }

            if (limits.IsSpent || (progress == TerminationState.Stuck && !RaisePenalty()))
            {
                return (StopReason.Stalled,
                    now.AreAllMet ? "the move limits shrank to nothing" : history.WhyUnmet(new(step!.Value.Optimum, nodes)));
            }

            waiting = NextWaiting(now, isStill);
        }

        return (StopReason.Budget, Invariant($"it took its limit of {options.Multilevel.MaxCycles} cycles"));
    }

    /// <summary>Where a subsystem cannot be analysed, the top takes a shorter step from the last design.</summary>
    private CycleState SweepOrStepBack()
    {
        while (true)
        {
            try
            {
                sweep.Run(design, waiting);
                return state = Assess();
            }
            catch (NodeFailedException) when (state is not null && limits.Share > termination.MostViolation * 1e3)
            {
                limits.Adapt(ratio: 0, step!.Value.Length);
                design = [.. state.Design];
                OptimiseTop(state);
            }
        }
    }

    private CycleState Assess()
    {
        var around = limits.Around(Top, design, []);
        var (point, slopes) = Top.Analyse(around.Values, around.Scales);
        unboundedness ??= new(Top.Wide, point, slopes, around.Scales);
        var isCurrent = !sweep.IsLate.Contains(true);
        if (isCurrent && whole.Evaluate(Array.ConvertAll(whole.Free.Columns, j => design[j])) is { Failed: false } all)
        {
            checkedPoint = all;
        }

        var own = Enumerable.Range(1, Top.Wide.Rows - 1)
            .Select(row => Math.Max(0, Top.Wide.Excess(point, row) - (Tolerances.NoiseWidths * slopes.Noise[row]))
                / Top.Sizes![row]).ToArray();
        var now = new CycleState([.. design], point, nodes.Select(node => node == Top ? null : sweep[node]).ToArray())
        {
            IsCurrent = isCurrent,
            Violation = nodes.Skip(1).Select(node => sweep[node].Outcome.Violation).Concat(own).Max(),
            AreAllMet = Tolerances.Worst(whole, checkedPoint, checkedPoint.Allowed) is null,
            ChildViolations = Top.Children.ToDictionary(child => child, SubtreeViolation),
        };
        measure.Variation = Math.Max(
            measure.Variation, slopes.Jacobian.DenseRow(0).Zip(around.Scales, (slope, scale) => Math.Abs(slope) * scale).Sum());
        schedule?.Begin(Vectors.Dot(own, own) + now.ChildViolations.Values.Sum(violation => violation * violation));
        if (isCurrent && step is (_, { } prediction, var length))
        {
            limits.Adapt(
                prediction.AchievedShare(now.ChildViolations, termination.Negligible(point.Objective, Variation(point))), length);
        }

        history.Add(now, sweep.IsLate);
        return now;
    }

    private double Variation(Point point) => measure.Variation > 0 ? measure.Variation : Math.Max(1, Math.Abs(point.Objective));

    /// <summary>How far a subsystem and those beneath it are from their constraints, in the measure of its facets.</summary>
    private double SubtreeViolation(Node node) => sweep[node] switch
    {
        { Children.Length: > 0, Facets: var facets } => facets.Select(facet => facet.Value).Append(0).Max(),
        { Outcome: var standing, Facets: var facets } =>
            facets.Length == 0 ? standing.Distance : Math.Clamp(facets.Max(facet => facet.Value), 0, standing.Distance),
    };

    /// <summary>Takes the top's step and passes it down (eq. 4b). Returns whether the objective stood still.</summary>
    private bool OptimiseTop(CycleState from)
    {
        var (children, variation) = (Array.ConvertAll(Top.Children, from.Of), Variation(from.Point));
        var topPenalty = new TopPenalty(measure.Penalty * variation, schedule?.Target(history.Count));
        var optimum =
            new NodeOptimiser(new(limits.Around(Top, design, children), children, null), options).OptimiseTop(topPenalty);
        var length = PassDown(Top, optimum.Point.Source!.X, from);
        step = (optimum, from.IsCurrent ? new(optimum, from.Point, from.ChildViolations, variation) : null, length);
        return topPenalty.Target is null
            && Math.Abs(optimum.Point.Source.Objective - from.Point.Objective)
                <= termination.Negligible(from.Point.Objective, variation);
    }

    /// <summary>Returns the longest move, in scales, of any variable that a child reads.</summary>
    private double PassDown(Node node, double[] own, CycleState from)
    {
        foreach (var (j, value) in node.Own.Zip(own))
        {
            design[j] = value;
        }

        var length = 0.0;
        foreach (var child in node.Children)
        {
            var beneath = PassDown(child, from.Of(child).Follow(Array.ConvertAll(child.Given, j => design[j])), from);
            length = child.Given.Select(j => Math.Abs(design[j] - from.Design[j]) / limits.Scale(j, from.Design[j]))
                .Append(beneath).Append(length).Max();
        }

        return length;
    }

    private bool RaisePenalty()
    {
        termination.Forget();
        measure.Penalty *= Raise;
        return measure.Penalty <= MostPenalty;
    }

    /// <summary>
    /// Only a design that every subsystem has answered can pass the tests or adapt the move limits. So the search waits for all
    /// once late answers change nothing, and in the second half of its cycles.
    /// </summary>
    private Waiting NextWaiting(CycleState now, bool isStill) =>
        !options.Multilevel.Asynchronous || 2 * history.Count >= options.Multilevel.MaxCycles ? Waiting.ForAll
        : !isStill ? Waiting.ForMost
        : now.IsCurrent || sweep.HasNews || !sweep.IsWorking ? Waiting.ForAll
        : Waiting.ForNews;
}

/// <summary>How the hierarchy stands after a sweep.</summary>
/// <param name="Design">Every variable of the breakdown.</param>
/// <param name="Point">The top's piece there.</param>
/// <param name="Representations">By node; null for the top.</param>
internal sealed record CycleState(double[] Design, Point Point, Representation?[] Representations)
{
    /// <summary>Whether no subsystem is late.</summary>
    public required bool IsCurrent { get; init; }

    /// <summary>The largest in any node, free of units.</summary>
    public required double Violation { get; init; }

    /// <summary>Whether each constraint as stated was met in the last design that was current.</summary>
    public required bool AreAllMet { get; init; }

    /// <summary>For each child of the top.</summary>
    public required Dictionary<Node, double> ChildViolations { get; init; }

    public Representation Of(Node node) => Representations[node.Number]!;
}
