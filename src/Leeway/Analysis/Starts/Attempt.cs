using Leeway.Analysis.Conflicts;
using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Methods;

namespace Leeway.Analysis.Starts;

/// <summary>
/// The search from one start: its space, its method, what it has found, and which other methods had a hand in that.
/// </summary>
internal sealed class Attempt
{
    /// <summary>A gain below this share of the loss changes no range by enough to pay for a model's analysis again.</summary>
    private const double NotableGain = 0.01;

    /// <summary>The lowest of many noisy values can lie this many times the noise below the truth.</summary>
    private const double NoiseWidths = 6;

    /// <summary>A search that ended by itself, this share worse than a design on its way, has lost that design.</summary>
    private const double Setback = 0.01;

    private readonly Watched restorer;
    private readonly Watched finisher;

    public Attempt(DesignSpace space, double[] start, IMethod method, IMethod restorer, IMethod finisher)
    {
        (Space, Method, this.restorer, this.finisher) = (space, method, new(restorer), new(finisher));
        Finding = Search(start, null);
    }

    public DesignSpace Space { get; }

    public IMethod Method { get; }

    public Finding Finding { get; private set; }

    public IEnumerable<string> Notes()
    {
        if (restorer.HasRun && restorer.Name != Method.Name)
        {
            yield return $"The method '{Method.Name}' ended on a design that breaks a constraint, "
                + $"so '{restorer.Name}' looked for a feasible one.";
        }

        if (finisher.HasRun && restorer.Name != Method.Name)
        {
            yield return $"The method '{Method.Name}' stuck short of an optimum, "
                + "so the bundle method for creases did part of the search.";
        }
    }

    /// <summary>
    /// The best design seen in this space, if it meets the constraints and beats the finding by more than the finding's
    /// accuracy, after paying at the optimum's prices for whatever it borrows from the tolerances.
    /// </summary>
    public Point? Rival(double? loss)
    {
        var verdict = Finding.Verdict;
        if (Space.Best is not { } best || verdict.Point.Failed || Tolerances.Worst(Space, best, verdict.Tolerances) is not null)
        {
            return null;
        }

        if (verdict.Optimum is not { } optimum)
        {
            return verdict.Status == Status.Infeasible ? best : null;
        }

        var borrowed = Enumerable.Range(1, Space.Rows - 1)
            .Sum(row => Math.Abs(optimum.Multipliers[row]) * optimum.Tolerances[row]);
        var doubt = optimum.Accuracy + (2 * borrowed) + (NoiseWidths * optimum.Slopes.Noise[0]);
        return best.Objective < optimum.Point.Objective - doubt - (Space.IsExact ? 0 : NotableGain * (loss ?? 0)) ? best : null;
    }

    /// <summary>
    /// Searches from a rival. Returns whether that led to a better finding, which then takes the old one's place.
    /// </summary>
    public bool RestartFrom(Point rival)
    {
        var (old, again) = (Finding, Search(rival.X, Finding.Outcome.Scales));
        if (again.Verdict.Status is Status.Infeasible or Status.Failed
            || (old.Verdict.Status != Status.Infeasible
                && again.Verdict.Point.Objective > (rival.Objective + old.Verdict.Point.Objective) / 2))
        {
            return false;
        }

        Finding = again with { Outcome = again.Outcome with { Iterations = old.Outcome.Iterations + again.Outcome.Iterations } };
        return true;
    }

    private Finding Search(double[] start, double[]? scales)
    {
        var finding = BestSoFar(new CheckedSearch(Method, restorer, finisher).Run(Space, start, scales));
        return Runaways.HasStuck(Space, start, finding)
            && finding.Outcome with { RanAway = true, Stop = StopReason.Stalled, Cause = null } is var outcome
            ? new(outcome, Verdict.Of(Space, outcome))
            : finding;
    }

    /// <summary>A search short of an optimum may have passed through a better feasible design than the one it ended on.</summary>
    private Finding BestSoFar(Finding finding)
    {
        var (outcome, verdict) = finding;
        if (verdict.Status is not (Status.Feasible or Status.Infeasible) || verdict.Optimum is not null
            || Space.Best is not { } best)
        {
            return finding;
        }

        var isFeasible = Tolerances.Worst(Space, best, verdict.Tolerances) is null;
        var margin = finding.WasInterrupted
            ? 0
            : (Setback * Math.Abs(verdict.Point.Objective)) + (verdict.Shortfall?.Threshold ?? 0);
        if (!isFeasible || (verdict.Status == Status.Feasible && best.Objective >= verdict.Point.Objective - margin))
        {
            return finding;
        }

        outcome = outcome with { Point = best, Witnesses = [] };
        var there = Verdict.Of(Space, outcome);
        return there.Status == Status.Infeasible && verdict.Status == Status.Feasible ? finding : new(outcome, there);
    }

    private sealed class Watched(IMethod method) : IMethod
    {
        public string Name => method.Name;

        public bool HasRun { get; private set; }

        public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales)
        {
            HasRun = true;
            return method.Search(problem, start, scales);
        }
    }
}
