namespace Leeway.Evaluation.Models;

/// <summary>
/// How far each output of a converged solution may be from its limit, judged by how it moved with the residual on the way
/// there. After a warm start this error is smooth, so no table of differences shows it, yet it swallows a short step whole.
/// </summary>
internal sealed class IterationError(int outputs, double tolerance)
{
    /// <summary>Within this many tolerances of the end, an output's error is in proportion to the residual.</summary>
    private const double Near = 1e4;

    /// <summary>An iterate shows the proportion only if its residual is this many times the last.</summary>
    private const double Apart = 4;

    /// <summary>Enough solves to have seen the slowest mode, and few enough to follow outputs whose size changes.</summary>
    private const int Remembered = 16;

    private readonly Queue<double[]> recent = [];

    public double[] Levels { get; private set; } = new double[outputs];

    /// <param name="trail">The iterates of a solve that converged.</param>
    public void Learn(List<Iterate> trail)
    {
        var last = trail[^1];
        var telling = trail.FindAll(iterate => iterate.Residual > Apart * last.Residual && iterate.Residual <= Near * tolerance);
        if (telling.Count == 0 || trail.Exists(iterate => iterate.Answer.Outputs.Count != outputs))
        {
            return;
        }

        recent.Enqueue([.. Enumerable.Range(0, outputs).Select(output => telling.Max(iterate =>
            tolerance * Math.Abs(iterate.Answer.Outputs[output] - last.Answer.Outputs[output])
                / (iterate.Residual - last.Residual)))]);
        if (recent.Count > Remembered)
        {
            recent.Dequeue();
        }

        Levels = [.. Enumerable.Range(0, outputs).Select(output =>
            recent.Select(errors => errors[output]).Where(double.IsFinite).DefaultIfEmpty().Max())];
    }
}
