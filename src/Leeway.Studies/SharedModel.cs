using Leeway.Problems;

namespace Leeway.Studies;

/// <summary>A model as the members of a <see cref="StudyFamily"/> see it: a design that two of them reach is run once.</summary>
internal sealed class SharedModel(Model model) : Model
{
    private readonly AnswerCache answers = new();

    public override IReadOnlyList<string> Inputs => model.Inputs;

    public override IReadOnlyList<string> Outputs => model.Outputs;

    public override IReadOnlyDictionary<string, IReadOnlyList<string>> NamedArrays => model.NamedArrays;

    public override bool IsCostly => model.IsCostly;

    public override DifferenceKind Differences => model.Differences;

    internal override bool SeemsBroken => model.SeemsBroken;

    internal override int RunsPerEvaluation => model.RunsPerEvaluation;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        EvaluateAll([[.. inputs]], 1, cancellation)[0];

    public override double? DifferenceStep(int input, double value) => model.DifferenceStep(input, value);

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation) =>
        answers.Get([.. batch], fresh => model.EvaluateAll(fresh, jobs, cancellation));

    internal override void Round(Span<double> inputs) => model.Round(inputs);

    internal override bool TakesWholeNumber(int input) => model.TakesWholeNumber(input);

    internal override double Resolution(int input, double value) => model.Resolution(input, value);

    internal override double? Guess(int output) => model.Guess(output);
}
