using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Methods;
using Leeway.Methods.OneShot;
using Leeway.Methods.Sqp;
using Leeway.Optimality;
using Leeway.Problems;

namespace Leeway.Search.Plans;

/// <summary>
/// Converges the design together with an iterative solver, by a <see cref="OneShotIteration"/>. Where that gives up, or the
/// verdict finds a better design beside its answer, SQP goes on with converged solutions, and the result says so.
/// </summary>
internal sealed class OneShotPlan : SearchPlan
{
    /// <summary>Each variable has a solution in memory or a process, so "auto" goes no further than this.</summary>
    private const int MostSuited = 32;

    private readonly DesignSpace space;
    private readonly OneShotOptions options;
    private readonly CheckKind check;
    private readonly StateFile file;
    private readonly List<Arrival> arrivals = [];

    /// <summary>The march whose design is about to be evaluated.</summary>
    private Arrival? pending;
    private double[]? firstStart;
    private bool mayCheck = true;

    /// <exception cref="ProblemException">The problem does not suit the method, or its state could not be saved.</exception>
    public OneShotPlan(SolveOptions solve, DesignSpace space)
        : base(new SqpMethod())
    {
        (this.space, options, file) = (space, solve.OneShot, new(solve.OneShot.Save));
        var isIterative = space.Evaluator.Problem.Models.Any(use => use.Model is IterativeModel);
        var fault = !isIterative ? "needs an iterative model, and there is none"
            : space.Domain.IsRestricted ? "cannot keep its perturbed designs on a mixture"
            : null;
        if (fault is not null)
        {
            throw new ProblemException(Place.Of("solve", "method"), $"'one-shot' {fault}; use 'auto'");
        }

        using var spare = new SolverEnsemble(space);
        file.CheckWritable(spare);

        // An analysis starts from slopes on converged solutions, so at any depth but none those are the ones to check.
        spare.Resize(1);
        var suitsInStep = solve.Depth == Depth.None && space.Size <= EnsembleCheck.MostVariables && !space.HasKinks
            && spare.AddCopiesOfMain(1);
        check = !(options.Check ?? (solve.Depth != Depth.None || solve.Starts > 1)) ? CheckKind.None
            : suitsInStep ? CheckKind.InStep
            : CheckKind.Converged;
    }

    public override string Name => "one-shot";

    public override bool MayCheck => mayCheck;

    public IReadOnlyList<Arrival> Arrivals => arrivals;

    public string? SaveFailure => file.Failure;

    /// <summary>A march runs every other model at each update, so none of those may be costly.</summary>
    public static bool Suits(DesignSpace space) => !space.Domain.IsRestricted && space.Size <= MostSuited
        && space.Evaluator.Graph.NeededModels.Any(model => model.Solutions is not null)
        && space.Evaluator.Graph.NeededModels.All(
            model => model.Solutions is not null || model.Use is { Name: null } or { Model.IsCostly: false });

    /// <summary>The march works on unconverged solutions, so no analysis is spent on the start.</summary>
    public override double[] Prepare(double[] start, StageLog log)
    {
        using var ensemble = new SolverEnsemble(space);
        if (ensemble.Solvers == 0)
        {
            return start;
        }

        log.Begin(Name);

        // The files belong to the user's own start, or to the design that stands in for it if it fails.
        var isFirst = arrivals.TrueForAll(arrival => arrival.NeverLeft)
            && (firstStart ??= start).SequenceEqual(space.Free.Start);
        var march = OneShotSetup.Prepare(
            space, start, isFirst ? options : options with { Restart = null }, check, ensemble, isFirst ? file : new(null));
        var isCold = ensemble.Count == 0 && space.Evaluator.Budget.Solvers.Cost is null;
        arrivals.Add(pending = new(march, march.Run()));
        if (pending.Ending.Stop != StopReason.ModelFailed)
        {
            ensemble.HandOver(isCold && march.IsPlainAnalysis && pending.Ending.Stop == StopReason.Converged);
        }

        return pending.NeverLeft ? start : Arrive(march.State, ensemble) ?? start;
    }

    public override SearchOutcome Search(NumericProblem problem, Point start, double[]? scales, StageLog log)
    {
        mayCheck = true;
        try
        {
            // The start failed, and this is a design near it that does not.
            if (pending is { NeverLeft: true } && problem.Evaluate(Prepare(start.X, log)) is { Failed: false } reached)
            {
                start = reached;
            }
        }
        catch (RunStoppedException stopped)
        {
            return new(start, stopped.Reason, 0, scales ?? new Scales(problem, start.X).Values) { Cause = stopped.Message };
        }

        log.Reach(start);
        var arrival = pending;
        pending = null;
        if (arrival is { Ending: { Stop: StopReason.Converged or StopReason.Budget } ending, March.State: var state }
            && start.X.SequenceEqual(state.Design))
        {
            return Conclude(
                arrival, new(start, ending.Stop, state.Updates, new Scales(problem, start.X, ScalesOf(state)).Values));
        }

        if (arrivals.Count > 0)
        {
            arrivals[^1].WasChecked = true;
            arrivals[^1].Handover ??= arrival is null ? "the check did not accept its design"
                : arrival.Ending.Cause ?? "its design could not be evaluated";
        }

        var outcome = base.Search(problem, start, scales ?? ScalesOf(arrival?.March.State), log);
        return outcome with { Iterations = outcome.Iterations + (arrival?.March.State.Updates ?? 0) };
    }

    /// <summary>
    /// The march's design as the models receive it. Null if no solution converges there: the search must then keep its start.
    /// </summary>
    private double[]? Arrive(OneShotState state, SolverEnsemble ensemble)
    {
        try
        {
            var reached = space.Evaluate(state.Design);
            state.Design = reached.Failed ? state.Design : reached.X;
            if (options.MeasureAnalysis && state.History is [var first, ..])
            {
                ensemble.MeasureAnalysis(first.Columns);
            }

            return reached.Failed ? null : state.Design;
        }
        catch (RunStoppedException)
        {
            return state.Design;
        }
    }

    /// <summary>Decides whether the verdict checks the march's design, and prepares for that.</summary>
    private SearchOutcome Conclude(Arrival arrival, SearchOutcome outcome)
    {
        // A constraint that only the noise keeps from its tolerance needs the verdict to measure that noise.
        var isMet = Tolerances.Worst(space, outcome.Point, outcome.Point.Allowed) is null;
        mayCheck = arrival.WasChecked = outcome.Stop == StopReason.Converged && (check != CheckKind.None || !isMet);
        if (arrival.March.Quadratic is { } quadratic && SampledKktCheck.Assess(space, outcome.Point, quadratic) is not null)
        {
            arrival.WasCheckedInStep = true;
            return outcome with { Evidence = new(Quadratic: quadratic) };
        }

        try
        {
            // With no estimate of curvature to go on, the check finds forward differences too blurred and is made twice.
            if (arrival.WasChecked && space.HasObjective)
            {
                space.Differentiate(outcome.Point, outcome.Scales, Effort.Careful);
            }
        }
        catch (RunStoppedException stopped)
        {
            mayCheck = arrival.WasChecked = false;
            return outcome with { Stop = stopped.Reason, Cause = stopped.Message };
        }

        return outcome with { Cause = arrival.Ending.Cause };
    }

    private double[]? ScalesOf(OneShotState? state) => options.Units == Axes.Raw ? null : state?.Scales;
}

/// <summary>A march, how it ended, and what became of its design.</summary>
internal sealed record Arrival(OneShotIteration March, OneShotStop Ending)
{
    public bool WasChecked { get; set; }

    /// <summary>Whether the samples of an <see cref="EnsembleCheck"/> were enough for the verdict.</summary>
    public bool WasCheckedInStep { get; set; }

    /// <summary>Why SQP took over, if it did.</summary>
    public string? Handover { get; set; }

    public bool NeverLeft => Ending.Stop == StopReason.ModelFailed && March.State.Updates == 0;
}
