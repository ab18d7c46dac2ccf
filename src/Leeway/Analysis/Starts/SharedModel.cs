using Leeway.Numerics;

namespace Leeway.Analysis.Starts;

/// <summary>
/// A model as the searches from several starts see it. They divide the jobs between them, and a design that two of them
/// reach, such as a corner of the bounds, is run once.
/// </summary>
/// <param name="model">The real model.</param>
/// <param name="searches">How many searches are under way just now.</param>
internal sealed class SharedModel(Model model, Func<int> searches) : Model
{
    private readonly Dictionary<double[], Task<ModelAnswer>> answers = new(ExactVector.Comparer);

    public override IReadOnlyList<string> Inputs => model.Inputs;

    public override IReadOnlyList<string> Outputs => model.Outputs;

    public override bool IsCostly => model.IsCostly;

    public override DifferenceKind Differences => model.Differences;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        EvaluateAll([[.. inputs]], 1, cancellation)[0];

    public override double? DifferenceStep(int input, double value) => model.DifferenceStep(input, value);

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        var (own, wanted) =
            (new List<(double[] Inputs, TaskCompletionSource<ModelAnswer> Answer)>(), new List<Task<ModelAnswer>>());
        lock (answers)
        {
            foreach (var inputs in batch)
            {
                if (!answers.TryGetValue(inputs, out var answer))
                {
                    own.Add((inputs, new()));
                    answers[inputs] = answer = own[^1].Answer.Task;
                }

                wanted.Add(answer);
            }
        }

        // Each search runs what it has claimed before it waits for another's, so none waits for ever.
        try
        {
            var share = Math.Max(1, jobs / searches());
            var results = own.Count == 0 ? [] : model.EvaluateAll([.. own.Select(claim => claim.Inputs)], share, cancellation);
            foreach (var (claim, result) in own.Zip(results))
            {
                claim.Answer.SetResult(result);
            }
        }
        catch (Exception fault)
        {
            own.ForEach(claim => claim.Answer.TrySetException(fault));
            throw;
        }

        return [.. wanted.Select(answer => answer.GetAwaiter().GetResult())];
    }

    internal override void Round(Span<double> inputs) => model.Round(inputs);

    internal override double Resolution(int input, double value) => model.Resolution(input, value);

    internal override double? Guess(int output) => model.Guess(output);
}
