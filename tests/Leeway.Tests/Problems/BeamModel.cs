namespace Leeway.Tests.Problems;

/// <summary>A model with two inputs and two outputs, one of which has a dot in its name.</summary>
internal sealed class BeamModel : Model
{
    public override IReadOnlyList<string> Inputs => ["span", "load"];

    public override IReadOnlyList<string> Outputs => ["mass", "tip.stress"];

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        ModelAnswer.Of([3 * inputs[0], inputs[0] * inputs[1]]);
}
