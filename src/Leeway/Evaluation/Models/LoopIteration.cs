using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Evaluation.Models;

/// <summary>
/// The sweeps of one loop at one design. The unknowns are the outputs that are fed back (the tear variables), and
/// <see cref="Anderson"/> chooses their next values. Nothing that was learned at another design is used.
/// </summary>
internal sealed class LoopIteration(ModelStage stage, Snapshot snapshot)
{
    /// <summary>
    /// Scatter that the digits do not show stops the changes from falling. Below this share it is soon accepted.
    /// </summary>
    private const double LooseAgreement = 1e-5;

    /// <summary>Outputs that change by more than this share do not agree, however noisy they seem.</summary>
    private const double MostNoise = 2e-3;

    /// <summary>An output that is still escaping at this many times its first size has run away.</summary>
    private const double Runaway = 1e12;

    private const int MostSweeps = 100;
    private const int Patience = 4;

    private readonly Anderson acceleration = new(avoidsUnstable: !stage.MayBeUnstable);
    private readonly OutputNoise digits = new(stage.Feedback.Length);
    private readonly List<(double[] Trial, double[] Image)> sweeps = [];

    // 1 is the first guess that the fewest formulas are undefined at.
    private double[] trial = [.. stage.Feedback.Select(tear => tear.Model.Use.Model.Guess(tear.Output) ?? 1)];
    private double leastChange = double.PositiveInfinity;
    private int sweepsWithoutProgress;
    private int failures;

    public Snapshot Snapshot { get; } = snapshot;

    private string Label => "the loop through " + string.Join(", ", stage.Models.Select(model => $"'{model.Use.Name}'"));

    public void Begin()
    {
        Snapshot.Failure = null;
        for (var k = 0; k < trial.Length; k++)
        {
            Snapshot.Columns[stage.Feedback[k].Column] = trial[k];
        }
    }

    /// <summary>Judges the sweep just made and prepares the next. True when there is nothing more to do.</summary>
    public bool Finish()
    {
        if (Snapshot.Failure is not null)
        {
            return !StepBack();
        }

        var image = Array.ConvertAll(stage.Feedback, tear => Snapshot.Columns[tear.Column]);
        sweeps.Add((trial, image));
        digits.Observe(image);
        var change = Enumerable.Range(0, image.Length).Max(k => Change(k, image[k]));
        sweepsWithoutProgress = change < leastChange / 2 ? 0 : sweepsWithoutProgress + 1;
        leastChange = Math.Min(leastChange, change);
        if (change <= LoopSolver.Agreement || IsScatter(change))
        {
            return true;
        }

        Snapshot.Failure = Divergence(image, change);
        trial = Bracketed(acceleration.Next(trial, image));
        return Snapshot.Failure is not null;
    }

    private bool StepBack()
    {
        if (sweeps.Count == 0 || ++failures > 3 * Patience)
        {
            return false;
        }

        trial = [.. trial.Zip(sweeps[^1].Trial, (failed, good) => (failed + good) / 2)];
        return true;
    }

    /// <summary>The share by which the sweep changed an output, beyond its noise.</summary>
    private double Change(int k, double value)
    {
        // Until a few sweeps have been seen, round values are no evidence of few digits.
        var (model, output) = stage.Feedback[k];
        var noise = sweeps.Count > Patience
            ? Math.Min(2 * Math.Max(digits.At(k, value), model.Solutions?.Error.Levels[output] ?? 0), MostNoise * Math.Abs(value))
            : 0;
        var change = Math.Abs(value - trial[k]) - noise;
        return change > 0 ? change / Math.Max(Math.Abs(value), Math.Abs(trial[k])) : 0;
    }

    /// <summary>Whether small changes have stopped falling, and go both ways, as those of a slow runaway do not.</summary>
    private bool IsScatter(double change)
    {
        var patience = change <= LooseAgreement ? Patience : 3 * Patience;
        return change <= MostNoise && sweepsWithoutProgress >= patience && Enumerable.Range(0, trial.Length).All(k =>
            Change(k, sweeps[^1].Image[k]) <= LoopSolver.Agreement
            || sweeps.TakeLast(sweepsWithoutProgress + 2).DistinctBy(sweep => sweep.Image[k] > sweep.Trial[k]).Count() > 1);
    }

    /// <summary>Why the loop is given up; null if it is not.</summary>
    private string? Divergence(double[] image, double change)
    {
        var (first, firstImage) = sweeps[0];
        foreach (var (k, (model, output)) in stage.Feedback.Index())
        {
            var size = Math.Max(Math.Abs(first[k]), Math.Abs(firstImage[k]));
            if (acceleration.IsEscaping && size > 0 && Math.Abs(image[k]) > Runaway * size)
            {
                return $"{Label} runs away: '{model.Use.Name}.{model.Use.Model.Outputs[output]}' grows without limit "
                    + "(allow_unstable_loops would accept a solution that the loop moves away from)";
            }
        }

        return sweeps.Count < MostSweeps
            ? null
            : Invariant($"{Label} did not settle: after {sweeps.Count} sweeps ")
                + Invariant($"its outputs still change by {change:G2} of their size");
    }

    /// <summary>
    /// A single unknown has its root between trials whose residuals differ in sign. A step beyond is a bisection.
    /// </summary>
    private double[] Bracketed(double[] next)
    {
        if (next.Length > 1)
        {
            return next;
        }

        var rises = sweeps[^1].Image[0] > trial[0];
        var opposite = sweeps.FindLastIndex(sweep => (sweep.Image[0] > sweep.Trial[0]) != rises);
        var end = opposite < 0 ? double.NaN : sweeps[opposite].Trial[0];
        return (next[0] - trial[0]) / (end - trial[0]) is <= 0 or >= 1 ? [(trial[0] + end) / 2] : next;
    }
}
