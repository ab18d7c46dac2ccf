using Leeway.Analysis.Ranges;
using Leeway.Analysis.Readjusted;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis;

/// <summary>
/// How far a design may stray: predicted from the curvature at the optimum, then verified on the real model. Whatever is
/// finished when the run has to stop is kept.
/// </summary>
internal sealed class LeewayAnalysis
{
    /// <summary>Ridges need a dense eigenvalue problem, which takes seconds at this many free variables.</summary>
    private const int MostRidgeVariables = 800;

    /// <summary>Measured ridges cost an evaluation for each pair of directions, which passes a thousand here.</summary>
    private const int MostMeasuredRidges = 50;

    /// <summary>A round of verification holds 2 n designs of n numbers, which is 64 MB at this size.</summary>
    private const int MostVerifiedVariables = 2000;

    private readonly Optimum optimum;
    private readonly Acceptance acceptance;
    private readonly RangeAccuracy accuracy;
    private readonly LeewayNotes notes;
    private readonly RangeReporter reporter;
    private QuadraticModel? model;
    private ActiveSurface? surface;
    private PredictedRidge[]? ridges;
    private bool hasStopped;
    private (EndSearch? Down, EndSearch? Up)[] alone = [];
    private (EndSearch Backward, EndSearch Forward)[] alongRidges = [];

    private LeewayAnalysis(Optimum optimum, RangeReporter reporter, Loss loss)
    {
        accuracy = RangeAccuracy.For(optimum.Problem);
        (notes, this.reporter) = (new(optimum, reporter.Labels), reporter);
        var allowed = AllowedLoss(optimum, loss, notes);
        var widened = optimum;
        UntilStopped(() => widened = allowed is { } amount ? WorkingScales.Widen(optimum, amount) : optimum);
        this.optimum = widened;
        acceptance = new(this.optimum, allowed);
    }

    /// <summary>Whether there is an objective, but no loss to judge it by.</summary>
    private bool LacksLoss => optimum.Problem.HasObjective && acceptance.Loss is null;

    public static LeewayResult Run(Optimum optimum, RangeReporter reporter, SolveOptions options, Depth depth)
    {
        var analysis = new LeewayAnalysis(optimum, reporter, options.Loss);
        if (optimum.Problem.Size > 0)
        {
            analysis.UntilStopped(() => analysis.Predict(options.Axes));
            if (depth >= Depth.Verify)
            {
                // A budget that could not pay for the curvature may still pay for some ends.
                analysis.hasStopped = false;
                analysis.UntilStopped(analysis.Verify);
            }
        }

        analysis.notes.CheckMixtures(analysis.AloneEnd);
        var result = analysis.Report();
        result = optimum.Problem.Size == 0 || analysis.LacksLoss
            ? result
            : analysis.WithJointMoves(result, options, depth);
        return result with { Notes = analysis.notes.All };
    }

    public static double? AllowedLoss(Optimum optimum, Loss loss, LeewayNotes notes)
    {
        var size = Math.Abs(optimum.Point.Objective);
        if (!optimum.Problem.HasObjective || (loss.IsPercent && size <= optimum.Accuracy))
        {
            notes.NoLoss();
            return null;
        }

        var amount = loss.IsPercent ? loss.Amount / 100 * size : loss.Amount;
        notes.CheckNoise(amount);
        return amount;
    }

    private void UntilStopped(Action stage)
    {
        try
        {
            if (!hasStopped)
            {
                stage();
            }
        }
        catch (RunStoppedException stop)
        {
            hasStopped = true;
            notes.Stopped(stop.Reason);
        }
    }

    private void Predict(Axes axes)
    {
        if (acceptance.Loss is not { } loss)
        {
            return;
        }

        model = new(optimum, loss);
        notes.CheckPredictions(model);
        var free = Enumerable.Range(0, optimum.Problem.Size)
            .Where(j => optimum.AtBound[j] == 0 && double.IsFinite(model.Curvature.LagrangianDiagonal[j])).ToArray();
        if (free.Length > MostRidgeVariables)
        {
            notes.TooLarge("Ridges are found", MostRidgeVariables, free.Length);
            return;
        }

        surface = new(acceptance, free, model.Units);
        if (!optimum.Problem.HasExactDerivatives && free.Length - surface.Independent.Count is > MostMeasuredRidges and var moves)
        {
            notes.TooCostly(MostMeasuredRidges, moves);
            return;
        }

        ridges = model.Ridges(surface, axes);
        notes.CheckRidges(ridges);
    }

    private void Verify()
    {
        var size = optimum.Problem.Size;
        if (size > MostVerifiedVariables)
        {
            notes.TooLarge("Ranges are verified", MostVerifiedVariables, size);
            return;
        }

        alone = [.. Enumerable.Range(0, size).Select(j => (SearchAlone(j, -1), SearchAlone(j, 1)))];
        alongRidges = [.. (ridges ?? []).Take(accuracy.Ridges).Select(ridge => (SearchRidge(ridge, -1), SearchRidge(ridge, 1)))];
        notes.CheckRidgeCount(alongRidges.Length, ridges?.Length ?? 0);
        var searches = alone.SelectMany(pair => new[] { pair.Down, pair.Up })
            .Concat(alongRidges.SelectMany(pair => new[] { pair.Backward, pair.Forward })).OfType<EndSearch>().ToList();
        Lockstep.Run(optimum.Problem, searches.Select(search => search.Run()));
        notes.CheckSearches(searches, acceptance.Loss);
    }

    private EndSearch? SearchAlone(int variable, int sign)
    {
        var ray = Ray.Along(optimum, variable, sign);
        var hasNothingToFind = LacksLoss && acceptance.Criteria.Count == 0 && double.IsInfinity(ray.Edge);
        var curvature = model?.Curvature.ObjectiveDiagonal[variable] ?? 0;
        return hasNothingToFind ? null : new(acceptance, ray, curvature, accuracy, model?.Units[variable]);
    }

    private EndSearch SearchRidge(PredictedRidge ridge, int sign)
    {
        var direction = Vectors.Step(new double[ridge.Step.Length], sign, ridge.Step);
        var ray = surface is { Bends: true }
            ? new CorrectedRay(acceptance, surface, direction, accuracy)
            : new Ray(optimum, direction);
        return new(acceptance, ray, ridge.IsFlat ? 0 : 2 * (acceptance.Loss ?? 0), accuracy);
    }

    private RayEnd? AloneEnd(int variable, int sign) =>
        (sign < 0 ? alone.ElementAtOrDefault(variable).Down : alone.ElementAtOrDefault(variable).Up)?.End;

    /// <summary>Adds the parts in which several variables move: predicted at any depth, and verified at the last.</summary>
    private LeewayResult WithJointMoves(LeewayResult result, SolveOptions options, Depth depth)
    {
        var (problem, ranges) = (optimum.Problem, new ReadjustedRanges(acceptance, model, ridges, AloneEnd));
        var full = new FullAnalysis(ranges, reporter, notes, options);
        if (depth == Depth.Full)
        {
            UntilStopped(() => full.Run(ranges.Plan(), model?.Curvature));
        }

        var verified = Math.Min(accuracy.Ridges, ridges?.Length ?? 0);
        return full.AddTo(result) with
        {
            NextDepthEvaluations = problem.IsCheap || depth == Depth.Full ? null
                : depth == Depth.Verify ? full.Cost(ranges.SearchCount)
                : CostEstimates.OfVerifying(problem.Size, verified, surface is { Bends: true }),
        };
    }

    private LeewayResult Report()
    {
        return new()
        {
            Loss = acceptance.Loss,
            Alone = reporter.ByName(j => new VariableRange
            {
                Predicted = model?.Predicted(j),
                Low = ToEnd(AloneEnd(j, -1), sample => sample.Point?.X[j]),
                High = ToEnd(AloneEnd(j, 1), sample => sample.Point?.X[j]),
            }),
            Ridges = [.. (ridges ?? []).Select((ridge, k) => reporter.Ridge(
                ridge,
                ToEnd(alongRidges.ElementAtOrDefault(k).Forward?.End, sample => sample.T),
                ToEnd(alongRidges.ElementAtOrDefault(k).Backward?.End, sample => sample.T)))],
        };

        // If the objective was not judged, it cannot be said that nothing ends the range.
        RangeEnd? ToEnd(RayEnd? end, Func<RaySample, double?> value) =>
            end is null || (LacksLoss && end.Obstacle.Limit == Limit.None) ? null : reporter.End(end.Obstacle, value(end.Sample));
    }
}
