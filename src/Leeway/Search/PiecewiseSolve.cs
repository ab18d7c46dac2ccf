using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.Sqp;
using Leeway.Optimality;
using Leeway.Problems;
using Leeway.Search.Plans;

namespace Leeway.Search;

/// <summary>
/// Solves a problem whose formulas are not smooth by restating it, in up to three steps, each on the result of the last:
/// into pieces at its jumps, into its <see cref="Epigraph"/> form, and into pieces at the corners that are left.
/// </summary>
/// <param name="whole">The problem as stated.</param>
/// <param name="plan">The methods that the user chose, or that suit it.</param>
/// <param name="log">Told which does each part of the work.</param>
/// <param name="solve">A local solve of any problem, with any plan.</param>
internal sealed class PiecewiseSolve(
    DesignSpace whole, SearchPlan plan, StageLog log,
    Func<DesignSpace, double[], double[]?, SearchPlan, StageLog, Candidate> solve)
{
    /// <summary>In a result's stages.</summary>
    public const string JumpsStage = "jumps", CornersStage = "corners";

    /// <summary>Interior-point takes some tens of iterations, unless a corner or a jump holds it.</summary>
    private const int MostRoughIterations = 150;

    /// <summary>With few variables SQP is quick even under this many boundaries, and tells better which of them bind.</summary>
    private const int MostDenseRows = 5000;

    /// <summary>The search across the jumps, if the answer came from one.</summary>
    public PieceSearch? Jumps { get; private set; }

    public Candidate Run(double[] start, double[]? scales)
    {
        if (!plan.AllowsFallback || !plan.MayCheck || whole.Size == 0)
        {
            return Plain(whole, start, scales);
        }

        if (Piecewise.AtJumps(whole.Evaluator.Problem, whole.Free, Needed(whole)) is not { } formulas)
        {
            return Continuous(whole, start, scales);
        }

        // A plain search strides over jumps that do no harm, but wastes a model's evaluations at the first that does.
        var first = whole.IsCheap || (plan.Method is not SqpMethod && plan is not FitPlan) ? null : Evaluated(whole, start);
        var earlier = first is { Failed: false } ? null : Rough(whole, start, scales);
        if (earlier is { WasInterrupted: true } or { Verdict.Status: Status.Failed or Status.Unbounded })
        {
            return earlier;
        }

        log.Begin(JumpsStage);
        (var found, Jumps) = PieceSearch.Run(
            new(whole, formulas, Continuous), earlier?.Verdict.Point ?? first!, earlier?.Outcome.Scales ?? scales);
        return earlier is null ? found : found.After(earlier);
    }

    private static IEnumerable<ModelUse> Needed(DesignSpace space) =>
        space.Evaluator.Graph.NeededModels.Select(model => model.Use);

    private static Point? Evaluated(DesignSpace space, double[] design)
    {
        try
        {
            return space.Evaluate(design);
        }
        catch (RunStoppedException)
        {
            // The plain search meets the same stop, and reports it.
            return null;
        }
    }

    /// <summary>The better of a candidate and one that went on from it, with the reason for an interruption.</summary>
    private static Candidate Better(Candidate last, Candidate next)
    {
        var (old, found) = (last.Verdict, next.Verdict);
        var allowance = found.Optimum is { } optimum
            ? optimum.Accuracy + optimum.Borrowed(old.Point)
            : -old.Optimum?.Accuracy ?? 0;
        var isBetter = old.Status == Status.Infeasible
            ? found.Status != Status.Failed
            : found.Status is not (Status.Failed or Status.Infeasible) && found.Point.Objective < old.Point.Objective + allowance;
        return isBetter ? next.After(last) : next.WasInterrupted && old.Optimum is null ? last.StoppedAs(next.Outcome) : last;
    }

    private Candidate Plain(DesignSpace space, double[] start, double[]? scales)
    {
        if (space == whole)
        {
            return solve(space, start, scales, plan, log);
        }

        var own = plan is FitPlan && FitPlan.Suits(space)
            ? new FitPlan(space)
            : new SearchPlan(IsSparse(space) ? new InteriorPointMethod() : new SqpMethod()) { TriesOtherMethod = true };
        return solve(space, start, scales, own, new(null));
    }

    private bool IsSparse(DesignSpace space) => space.SuitsSparseAlgebra && (plan.Method is InteriorPointMethod
        || (space != whole && space.IsLarge && (space.Size > NumericProblem.MediumSize || space.Rows > MostDenseRows)));

    /// <summary>A plain search that one by pieces can follow, so that a sparse one need not labour in vain.</summary>
    private Candidate Rough(DesignSpace space, double[] start, double[]? scales)
    {
        if (!space.IsLarge || !IsSparse(space))
        {
            return Plain(space, start, scales);
        }

        var brief = new SearchPlan(new InteriorPointMethod { MostIterations = MostRoughIterations }) { AllowsFallback = false };
        var found = solve(space, start, scales, brief, space == whole ? log : new(null));

        // If the budget itself is spent, the search that follows stops at once.
        return found.Outcome.Stop == StopReason.Budget && found.Verdict.Status != Status.Failed
            ? found with { Outcome = found.Outcome with { Stop = StopReason.Stalled } }
            : found;
    }

    /// <summary>Solves plainly, and then piece by piece if need be, unless another way to go on is offered.</summary>
    private Candidate Direct(DesignSpace space, double[] start, double[]? scales, Func<Candidate, Candidate?>? instead = null)
    {
        var corners = new Lazy<Piecewise?>(() => Piecewise.AtCorners(space.Evaluator.Problem, space.Free, Needed(space)));
        var found = space.IsLarge && corners.Value is not null ? Rough(space, start, scales) : Plain(space, start, scales);
        return instead?.Invoke(found) ?? AcrossCorners(space, found, corners);
    }

    /// <summary>Solves a problem that has no jumps, and may have corners.</summary>
    private Candidate Continuous(DesignSpace space, double[] start, double[]? scales)
    {
        Epigraph? Form() => space is { HasExactDerivatives: true, Domain.IsRestricted: false }
            ? Epigraph.Of(space.Evaluator.Problem, space.Free)
            : null;

        // The bundle method is dense, so a large problem is restated at once.
        var atOnce = space.IsLarge && IsSparse(space) ? Form() : null;
        if (atOnce is not null && Evaluated(space, start) is { Failed: false } first)
        {
            return Lifted(space, atOnce, first);
        }

        return Direct(space, start, scales, found =>
            found is { WasInterrupted: false, Verdict: { Status: Status.Feasible, Optimum: null } } && Form() is { } form
                ? Better(found, Lifted(space, form, found.Verdict.Point))
                : null);
    }

    private Candidate Lifted(DesignSpace space, Epigraph form, Point start)
    {
        BeginCorners(space);
        var (problem, free) = form.At(space.Free, start.X);
        var lifted = DesignSpace.Over(new(problem, space.Evaluator.Budget), free);
        var found = Direct(lifted, free.Start, null);
        var (verdict, design) = (found.Verdict, found.Verdict.Point.X[..space.Size]);
        var point = space.Adopt(design, new(space.Free.Inputs(design)));
        var outcome = found.Outcome with
        {
            Point = point,
            Scales = [.. found.Outcome.Scales.Take(space.Size)],
            Evidence = new(space.IsLarge ? ([1, .. new double[space.Rows - 1]], new double[space.Size]) : null),
        };
        var plain = Verdict.OfFeasibility(space, point, verdict.Point.Failed ? null : verdict.Tolerances[..space.Rows]);
        if (plain.Status != Status.Feasible || verdict.Status is Status.Failed or Status.Infeasible)
        {
            return new(outcome, plain) { IsLeastViolation = found.IsLeastViolation };
        }

        // A corner holds the design where more than one of its constraints binds.
        var optimum = verdict.Optimum?.CarriedTo(
            space, point, verdict.Optimum.IsActive.Skip(space.Rows).Count(isActive => isActive) > lifted.Size - space.Size,
            space.Differentiate(point, outcome.Scales, Effort.Quick));

        // A small problem's sensitivities would name the further variables.
        return new(outcome, verdict.CarriedTo(point, lifted.IsLarge ? optimum?.RestatedAs(verdict.Optimum!) : optimum));
    }

    /// <summary>
    /// Goes on piece by piece from a search that ended short, or near a table's row, on which the design then lands exactly.
    /// </summary>
    private Candidate AcrossCorners(DesignSpace space, Candidate found, Lazy<Piecewise?> corners)
    {
        var (verdict, isShort) = (found.Verdict, found.Verdict is { Status: Status.Feasible, Optimum: null });
        var isStuck = verdict.Status == Status.Infeasible && space.IsLarge && !found.IsLeastViolation;
        if (found.WasInterrupted || !(isShort || isStuck || verdict.Optimum is { Derivatives.IsOnKink: true })
            || corners.Value is not { } formulas || !(formulas.HasTable || (space.IsCheap && verdict.Optimum is null)))
        {
            return found;
        }

        BeginCorners(space);
        return Better(found, PieceSearch.Run(new(space, formulas, Plain), verdict.Point, found.Outcome.Scales).Candidate);
    }

    private void BeginCorners(DesignSpace space)
    {
        if (space == whole)
        {
            log.Begin(CornersStage);
        }
    }
}
