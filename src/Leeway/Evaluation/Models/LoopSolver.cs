using Leeway.Numerics;

namespace Leeway.Evaluation.Models;

/// <summary>
/// Makes models that feed each other agree: sweeps through them in turn (Gauss-Seidel), with Anderson's acceleration.
/// The designs of a batch advance together, and all start from the last batch's solution, so jobs change nothing.
/// </summary>
internal sealed class LoopSolver
{
    /// <summary>Outputs agree when a sweep changes them by less than this share, or by no more than their noise.</summary>
    public const double Agreement = 1e-11;

    /// <summary>Noise that has not been measured stops the changes from falling; below this share that is accepted.</summary>
    private const double LooseAgreement = 1e-5;

    /// <summary>Outputs that change by more than this share do not agree, however few digits they seem to have.</summary>
    private const double MostNoise = 2e-3;

    private const int MostSweeps = 100;
    private const int Patience = 4;

    private readonly Dictionary<ModelStage, double[]> lastSolutions = [];

    public void Solve(ModelStage stage, Snapshot[] snapshots)
    {
        // 1 is the first guess that the fewest formulas are undefined at.
        var guess = lastSolutions.GetValueOrDefault(stage)
            ?? [.. stage.Models.SelectMany(model => model.UsedOutputs.Select(output => model.Use.Model.Guess(output) ?? 1))];
        var open = snapshots.Select(snapshot => new Iteration(stage, snapshot, guess)).ToList();
        while (open.Count > 0)
        {
            open.ForEach(iteration => iteration.Begin());
            foreach (var model in stage.Models)
            {
                model.Fill([.. open.Select(iteration => iteration.Snapshot).Where(snapshot => snapshot.Failure is null)]);
            }

            open.RemoveAll(iteration => iteration.Finish());
        }

        if (Array.Find(snapshots, snapshot => snapshot.Failure is null) is { } solved)
        {
            lastSolutions[stage] = Array.ConvertAll(stage.Columns, column => solved.Columns[column]);
        }
    }

    private sealed class Iteration(ModelStage stage, Snapshot snapshot, double[] guess)
    {
        private readonly Anderson acceleration = new();
        private double[] trial = guess;
        private double[]? lastGood;
        private double leastChange = double.PositiveInfinity;
        private int sweeps;
        private int sweepsWithoutProgress;

        public Snapshot Snapshot { get; } = snapshot;

        public void Begin()
        {
            Snapshot.Failure = null;
            for (var k = 0; k < trial.Length; k++)
            {
                Snapshot.Columns[stage.Columns[k]] = trial[k];
            }
        }

        /// <summary>Judges the sweep just made and prepares the next. True when there is nothing more to do.</summary>
        public bool Finish()
        {
            sweeps++;
            if (Snapshot.Failure is not null)
            {
                return !StepBack();
            }

            var image = Array.ConvertAll(stage.Columns, column => Snapshot.Columns[column]);
            var change = Change(image);
            sweepsWithoutProgress = change < leastChange / 2 ? 0 : sweepsWithoutProgress + 1;
            leastChange = Math.Min(leastChange, change);
            if (change <= Agreement || (change <= LooseAgreement && sweepsWithoutProgress >= Patience))
            {
                return true;
            }

            if (sweeps >= MostSweeps)
            {
                var names = string.Join(", ", stage.Models.Select(model => $"'{model.Use.Name}'"));
                Snapshot.Failure = $"the loop through {names} did not settle: " + FormattableString.Invariant(
                    $"after {sweeps} sweeps its outputs still change by {change:G2} of their size");
                return true;
            }

            (lastGood, trial) = (trial, acceleration.Next(trial, image));
            return false;
        }

        private bool StepBack()
        {
            if (lastGood is null || ++sweepsWithoutProgress > 2 * Patience)
            {
                return false;
            }

            trial = [.. trial.Zip(lastGood, (failed, good) => (failed + good) / 2)];
            return true;
        }

        private double Change(double[] image)
        {
            var (k, largest) = (0, 0.0);
            foreach (var model in stage.Models)
            {
                foreach (var output in model.UsedOutputs)
                {
                    // Until a few sweeps have been seen, round values are no evidence of few digits.
                    var noise = sweeps > Patience
                        ? Math.Min(2 * model.Noise.At(output, image[k]), MostNoise * Math.Abs(image[k]))
                        : 0;
                    var change = Math.Abs(image[k] - trial[k]) - noise;
                    largest = Math.Max(largest, change > 0 ? change / Math.Max(Math.Abs(image[k]), Math.Abs(trial[k])) : 0);
                    k++;
                }
            }

            return largest;
        }
    }
}
