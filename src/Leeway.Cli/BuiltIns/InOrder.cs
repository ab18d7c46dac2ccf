namespace Leeway.Cli.BuiltIns;

/// <summary>
/// Keeps a quick model to one thread. A model that starts each case from the last would otherwise let the timing of the
/// threads into its last digits, and so make a result depend on <c>--jobs</c>.
/// </summary>
internal sealed class InOrder(Model model) : Model
{
    public override IReadOnlyList<string> Inputs => model.Inputs;

    public override IReadOnlyList<string> Outputs => model.Outputs;

    public override bool IsCostly => model.IsCostly;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        model.Evaluate(inputs, cancellation);

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation) =>
        base.EvaluateAll(batch, 1, cancellation);
}
