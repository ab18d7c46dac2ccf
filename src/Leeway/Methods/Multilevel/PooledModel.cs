using Leeway.Evaluation.Models;

namespace Leeway.Methods.Multilevel;

/// <summary>A model whose answers come from people, so that waiting for one takes none of the run's jobs.</summary>
internal interface IAnsweredByHand;

/// <summary>
/// A model as the nodes see it. Its answers are the whole problem's, so no node runs what another has, and all the nodes
/// together keep to the run's number of jobs.
/// </summary>
/// <param name="runner">The whole problem's.</param>
/// <param name="jobs">Shared by all models.</param>
/// <param name="allJobs">How many those are.</param>
/// <param name="isShared">Whether several nodes read it, and so may ask for the same inputs at once.</param>
internal sealed class PooledModel(ModelRunner runner, SemaphoreSlim jobs, int allJobs, bool isShared) : Model
{
    private readonly Lock turn = new();
    private readonly string blame = $"model '{runner.Use.Name}' failed: ";

    public override IReadOnlyList<string> Inputs => Real.Inputs;

    public override IReadOnlyList<string> Outputs => Real.Outputs;

    public override DifferenceKind Differences => Real.Differences;

    public bool IsAnsweredByHand => Real is IAnsweredByHand;

    private Model Real => runner.Use.Model;

    public override double? DifferenceStep(int input, double value) => Real.DifferenceStep(input, value);

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) => Run([[.. inputs]])[0];

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        if (!isShared)
        {
            return Run([.. batch]);
        }

        lock (turn)
        {
            return Run([.. batch]);
        }
    }

    internal override double? Guess(int output) => Real.Guess(output);

    internal override double Resolution(int input, double value) => Real.Resolution(input, value);

    internal override void Round(Span<double> inputs) => Real.Round(inputs);

    /// <summary>The node's own runner will name the model again.</summary>
    private ModelAnswer Unblamed(ModelAnswer answer) =>
        answer.Failure?.StartsWith(blame, StringComparison.Ordinal) is true
            ? ModelAnswer.Failed(answer.Failure[blame.Length..])
            : answer;

    /// <summary>Waits for the jobs that one evaluation will use, and takes any that are free for the others.</summary>
    private int TakeJobs(int evaluations)
    {
        var held = 0;

        // One waits at a time, or two could each hold a part of what both need.
        lock (jobs)
        {
            for (; held < Math.Min(Real.RunsPerEvaluation, allJobs); held++)
            {
                // Whoever holds a job is running a model, which cancellation ends.
                jobs.Wait(CancellationToken.None);
            }
        }

        while (held < evaluations * Real.RunsPerEvaluation && jobs.Wait(0, CancellationToken.None))
        {
            held++;
        }

        return held;
    }

    private ModelAnswer[] Run(double[][] batch)
    {
        List<ModelAnswer> answers = [.. IsAnsweredByHand ? runner.Run(batch) : []];
        while (answers.Count < batch.Length)
        {
            var held = TakeJobs(batch.Length - answers.Count);
            var taken = Math.Max(1, held / Real.RunsPerEvaluation);
            try
            {
                answers.AddRange(runner.Run(batch[answers.Count..(answers.Count + taken)]));
            }
            finally
            {
                jobs.Release(held);
            }
        }

        return [.. answers.Select(Unblamed)];
    }
}
