using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Methods.OneShot;

/// <summary>Why a run ended.</summary>
internal sealed record OneShotStop(StopReason Stop, string? Cause = null)
{
    /// <summary>Whether starting the solutions again would only end in the same way.</summary>
    public bool IsFinal { get; init; }
}

/// <summary>
/// Rizk's scheme (NASA CR-182180, eq. 6 to 16): a main solution and perturbed ones advance side by side, and every few iterations
/// the design takes a chord step towards the constraints and steps along them. An opening at the first design measures the
/// solver's rate of convergence, and a settling of the main solution alone converges the last.
/// </summary>
internal sealed class OneShotIteration(
    DesignSpace space, OneShotState state, Tuning tuning, SolverEnsemble ensemble, StateFile file)
{
    /// <summary>
    /// The solutions across the constraints are kept for this many updates, about a time constant, to find the signs.
    /// </summary>
    private const int FullUpdates = 10;

    /// <summary>Runs that converge take a few hundred updates.</summary>
    private const int MostUpdates = 3000;

    /// <summary>Each recovery halves the steps, so more would only crawl.</summary>
    private const int MostRecoveries = 4;

    /// <summary>
    /// Each recovery goes back this many updates further, since a solver breaks down some time after the cause.
    /// </summary>
    private const int Retreat = 5;

    /// <summary>
    /// Swings that do not die space the updates out by the first factor; past the second, lag is not their cause.
    /// </summary>
    private const double Slowing = 4, MostSlowing = 1000;

    /// <summary>
    /// Slopes are too young to trust if the solutions ran for fewer than this many of the time constants seen at the end.
    /// </summary>
    private const double FewestTimeConstants = 3;

    /// <summary>Axes that leave a constraint at more than this angle do not show where the objective is least on it.</summary>
    private const double MostSkew = 0.005;

    /// <summary>A design this many scales away has outgrown them, or is running off.</summary>
    private const double Far = 1e4;

    /// <summary>The evaluations of a budget that are kept for the settling: a quarter, up to what it usually takes.</summary>
    private const int MostReserved = 150;

    private readonly Perturbations perturbations = new(space, state, tuning);
    private readonly ConvergenceMonitor monitor = new(state, tuning);
    private readonly ValleyTest valley = new(state, tuning);
    private readonly EvaluationBudget budget = space.Evaluator.Budget;
    private readonly long lastIteration = state.Iterations + (tuning.Options.MaxIterations ?? long.MaxValue / 2);
    private readonly int reserved = 1 + Math.Min(MostReserved, (space.Evaluator.Budget.Remaining ?? 0) / 4);
    private double? lastTimeConstant;
    private bool isInStep = true;

    public OneShotState State => state;

    public Tuning Tuning => tuning;

    public List<string> Notes { get; } = [];

    /// <summary>How many solutions were last advanced side by side.</summary>
    public int Solutions { get; private set; } = 1;

    /// <summary>What an <see cref="EnsembleCheck"/> measured at the end, if it found a minimum.</summary>
    public SampledQuadratic? Quadratic { get; private set; }

    /// <summary>Whether the design cannot move, so that the run is one solution converged at the start.</summary>
    public bool IsPlainAnalysis => space.Size == 0 || (!space.HasObjective && space.Rows == 1);

    public OneShotStop Run()
    {
        try
        {
            while (true)
            {
                var ending = Open() ?? Steer();
                if (ending.Stop is StopReason.Converged or StopReason.Budget)
                {
                    ending = Settle(ending);
                }

                if (ending.Stop is StopReason.Converged or StopReason.Budget || ending.IsFinal || !Recover(ending))
                {
                    return ending;
                }
            }
        }
        catch (RunStoppedException stopped)
        {
            Save();
            return new(stopped.Reason, stopped.Message);
        }
    }

    /// <summary>
    /// Advances every solution at the first design until the solver's rate of convergence is known. Null if all went well.
    /// </summary>
    private OneShotStop? Open()
    {
        if (state.StartedAt is not null)
        {
            return null;
        }

        var (rate, start) = (new ConvergenceRate(), state.Iterations);
        Perturb(tuning.Perturbation(outputCoarseness: 0));
        ensemble.Resize(Designs().Length);
        for (Reading? main = null; ;)
        {
            if (main is not null && rate.IsKnown)
            {
                state.TimeConstant = Math.Max(state.TimeConstant, Math.Clamp(rate.TimeConstant ?? 0, 0.1, 2 * rate.Iterations));
                state.StartedAt = start;
                Perturb(tuning.Perturbation(ensemble.Coarseness(main)));
                return null;
            }

            var batch = (int)Math.Max(1, rate.Iterations / 8);
            if (Spent() is { } spent)
            {
                return spent;
            }

            var readings = Advance(Designs(), batch);
            rate.Add(batch, readings.Max(reading => reading.ScaledResidual));
            main = readings[0];
            if ((Failure(readings) ?? Overdue(rate, main)) is { } failure)
            {
                return failure;
            }
        }
    }

    /// <summary>Eq. 6 to 16, until the design comes to rest.</summary>
    private OneShotStop Steer()
    {
        var firstTimeConstant = state.TimeConstant;
        for (var updates = 0; !IsPlainAnalysis; updates++)
        {
            if (Spent() is { } spent)
            {
                return spent;
            }

            var readings = Advance(Designs(), tuning.Interval);                                   // eq. 10 and 11
            if (Failure(readings) is { } failure)
            {
                return failure;
            }

            state.RecentIterates.Add(state.History[^1]);
            perturbations.Measure(readings);                                                      // eq. 13, 14 and 16
            var limits = new LinearisedConstraints(space, state, tuning, readings[0].Point.Values, state.Perturbation);
            state.Binding = limits.Find(Math.Max(RotatedAxes.Stride(state.Axes), tuning.Tolerance));
            state.Axes = RotatedAxes.Rotate(state.Axes, limits.Normals(state.Binding));                 // eq. 12
            state.Axes = RotatedAxes.Step(state.Axes, state.Jacobian[0], tuning);                 // eq. 8 and 9
            state.Design = limits.Move(state.Binding, RotatedAxes.Sum(state.Axes));                     // eq. 6 and 7
            state.Updates++;
            valley.Observe();

            if (state is { Rotation: not AxisRotation.Measured, RecentIterates.Count: FullUpdates }
                && perturbations.Equalities > 0)
            {
                perturbations.Reduce();
                ensemble.Resize(Designs().Length);
            }

            // Newton steps end small swings far sooner than slower updates would.
            if (tuning.IsCheckedInStep && space.HasObjective && !limits.IsBlocked && monitor.IsOscillating
                && monitor.HasStayedWithin(SampledQuadratic.Step))
            {
                break;
            }

            var slowing = monitor.IsOscillating ? Slowing : 1;
            (state.TimeConstant, state.Slowed) = (slowing * state.TimeConstant, slowing * state.Slowed);
            var isEndless = updates >= MostUpdates || state.TimeConstant > MostSlowing * firstTimeConstant;
            if (Judge(readings[0], limits, isEndless) is { } ending)
            {
                return ending;
            }

            if (file.IsDue)
            {
                Save();
            }
        }

        return new(StopReason.Converged);
    }

    private OneShotStop? Judge(Reading main, LinearisedConstraints limits, bool isEndless)
    {
        var isFleeing = state.Probes is not null
            && Enumerable.Range(0, space.Rows).Any(row => space.IsEquality[row] && monitor.IsViolationGrowing(row));
        var isAskew = perturbations.Skew > MostSkew;
        var isAtRest = monitor.IsAtRest(main.ScaledResidual) && !(isAskew && state.Rotation == AxisRotation.Chord);
        return monitor.IsDiverging ? new(StopReason.ModelFailed, Invariant($"the residual grew to {main.Residual:G2}"))
            : isFleeing ? new(StopReason.Stalled, "the chord steps led away from a constraint")
            : isAtRest && isAskew ? new(StopReason.Stalled, "the fixed axes do not lie along the constraints")
            : isAtRest && limits.IsBlocked ? new(StopReason.Stalled, "no step comes closer to all the constraints")
            : isAtRest && valley.IsTooNarrow(main.Point.Objective)
                ? new(StopReason.Stalled, "it lay in a valley too narrow for the perturbed solutions' slopes") { IsFinal = true }
            : isAtRest && (tuning.IsCheckedInStep || !valley.Reopens()) ? new(StopReason.Converged)
            : tuning.Reach() > Far && tuning.Options.Units != Axes.Raw ? new(StopReason.Stalled, "the design was running off")
            : isEndless ? new(StopReason.Stalled, Invariant($"the design had not come to rest after {state.Updates} updates"))
            : null;
    }

    private OneShotStop Settle(OneShotStop ending)
    {
        // The main solution is about to get ahead of the others, whose differences from it would then mean nothing.
        Save();
        isInStep = IsPlainAnalysis;
        var quadratic = ending.Stop == StopReason.Converged && tuning.IsCheckedInStep && space.HasObjective && !IsPlainAnalysis
            ? new EnsembleCheck(space, state, perturbations, ensemble, AdvanceForCheck).Run()
            : null;
        var (settling, marched) = (new Settling(space, state, tuning), state.Iterations - state.StartedAt);
        for (var isDone = false; !isDone;)
        {
            if (budget.Remaining <= 1)
            {
                return ending.Stop == StopReason.Budget ? ending : OutOfEvaluations();
            }

            var readings = Advance([state.Design], settling.Batch);
            if ((Failure(readings) ?? Overdue(settling.Rate, readings[0])) is { } failure)
            {
                return failure;
            }

            isDone = settling.IsDoneAt(readings[0], ensemble);
        }

        Save();
        lastTimeConstant = settling.Rate.Fall >= 1 ? settling.Rate.TimeConstant : null;
        if (ending.Stop == StopReason.Converged && !IsPlainAnalysis && marched < FewestTimeConstants * lastTimeConstant)
        {
            (state.TimeConstant, state.Slowed) = (lastTimeConstant!.Value, 1);
            return new(StopReason.Stalled, "the solver proved far slower than it had seemed");
        }

        Quadratic = settling.IsMet ? quadratic?.AtPace(Math.Min(lastTimeConstant ?? 0, settling.MeanTimeConstant)) : null;
        return settling.IsMet || ending.Stop == StopReason.Budget
            ? ending
            : new(StopReason.Stalled, "the constraints did not settle");
    }

    /// <summary>
    /// Starts the solutions again, with every slope measured, if there is reason to think that it will go better.
    /// </summary>
    private bool Recover(OneShotStop ending)
    {
        var hasDiverged = ending.Stop == StopReason.ModelFailed;
        var wasHasty = state.TimeConstant == lastTimeConstant;
        var earlier = state.History.FindAll(moment => !moment.Design.SequenceEqual(state.Design));
        if (hasDiverged && earlier.Count > 0)
        {
            var cut = Math.Max(0, earlier.Count - (Retreat * (state.Recoveries + 1)));
            (state.Design, state.Caution) = (earlier[cut].Design, state.Caution / 2);
        }

        if (state.Recoveries >= MostRecoveries
            || !(hasDiverged ? earlier.Count > 0 : wasHasty || state.Rotation != AxisRotation.Measured))
        {
            return false;
        }

        var remedy = hasDiverged ? "from an earlier design, with shorter steps"
            : wasHasty ? "with slower updates" : "with every slope measured";
        Notes.Add(
            Invariant($"At iteration {state.Iterations} {ending.Cause!.TrimEnd('.')}. The solutions started again {remedy}."));
        (state.StartedAt, state.Probes, state.RecentIterates, state.Peak) = (null, null, [], 0);
        state.Rotation = wasHasty ? state.Rotation : AxisRotation.Measured;
        state.Axes = RotatedAxes.First(space.Size, perturbations.Equalities, tuning);
        (state.Binding, lastTimeConstant, isInStep) = (null, null, true);
        (state.TurnedAt, state.RecentSlopes) = (null, []);
        state.Recoveries++;
        ensemble.Resize(0);
        return true;
    }

    private double[][] Designs() => IsPlainAnalysis ? [state.Design] : perturbations.Designs();

    /// <summary>Sets ε, and moves the design that far inside its bounds.</summary>
    private void Perturb(double length)
    {
        state.Perturbation = IsPlainAnalysis ? 0 : length;
        var lower = Vectors.Step(space.Lower, state.Perturbation, state.Scales);
        var upper = Vectors.Step(space.Upper, -state.Perturbation, state.Scales);
        state.Design = [.. state.Design.Select((value, j) => Math.Clamp(value, lower[j], upper[j]))];
    }

    private Reading[]? AdvanceForCheck(double[][] designs, int iterations) =>
        !(budget.Remaining < designs.Length + reserved) && Advance(designs, iterations, Purpose.Search) is var readings
            && Failure(readings) is null ? readings : null;

    private Reading[] Advance(double[][] designs, int iterations, Purpose? purpose = null)
    {
        var readings = ensemble.Advance(designs, iterations, purpose ?? (isInStep ? Purpose.Marching : Purpose.Settling));
        var main = readings[0];
        Solutions = isInStep ? designs.Length : Solutions;
        state.Iterations += iterations;
        if (Failure(readings) is null)
        {
            state.Peak = Math.Max(state.Peak, readings.Max(reading => reading.ScaledResidual));
            state.History.Add(new(state.Iterations, main.Residual, state.Design, main.Point.Values, main.Columns));
            budget.Best = (space.Stated(main.Point.Objective), false);
        }

        return readings;
    }

    private void Save()
    {
        if (isInStep && state.History.Count > 0)
        {
            file.Save(state, ensemble);
        }
    }

    private static OneShotStop OutOfEvaluations() => new(StopReason.Budget, "the budget of evaluations allows no further update");

    private static OneShotStop? Failure(Reading[] readings) =>
        Array.Find(readings, reading => reading.Point.Failed) is { } failed
            ? new(StopReason.ModelFailed, failed.Point.Failure)
            : null;

    private OneShotStop? Overdue(ConvergenceRate rate, Reading main) =>
        rate.Iterations >= ensemble.MaxIterations && main.ScaledResidual > 1
        ? new(StopReason.ModelFailed, Invariant($"the residual was still {main.Residual:G2} after {rate.Iterations} iterations"))
        : null;

    private OneShotStop? Spent() => budget.Remaining < ensemble.Count + reserved ? OutOfEvaluations()
        : state.Iterations >= lastIteration
            ? new(StopReason.Budget, Invariant($"the {tuning.Options.MaxIterations} iterations allowed were spent"))
            : null;
}
