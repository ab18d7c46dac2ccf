namespace Leeway.Tests;

/// <summary>A model made of a function, which keeps every request. The function gives null to fail.</summary>
internal sealed class RecordingModel(string[] inputNames, string[] outputNames, Func<double[], double[]?> function) : Model
{
    public List<double[]> Requests { get; } = [];

    public override IReadOnlyList<string> Inputs => inputNames;

    public override IReadOnlyList<string> Outputs => outputNames;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        lock (Requests)
        {
            Requests.Add([.. inputs]);
        }

        return function([.. inputs]) is { } answer ? ModelAnswer.Of(answer) : ModelAnswer.Failed("no answer here");
    }
}
