namespace Leeway.Studies.Programs.Restarts;

/// <summary>
/// An iterative solver as it is: each advance is one run of the program, which goes on from the files of the run before.
/// A solution is only a <see cref="Checkpoint"/>, so a copy costs nothing, and an advance that the journal has needs no folder.
/// </summary>
/// <param name="settings">With the inputs that the study states.</param>
/// <param name="runs">The journalled model of single runs, whose inputs are <see cref="Checkpoint.Request"/>.</param>
/// <param name="folders">Told which checkpoints are in use.</param>
/// <param name="tolerance">For the output <see cref="Residual"/>.</param>
/// <param name="maxIterations">Null for the usual limit.</param>
internal sealed class RestartingProgram(
    ProgramSettings settings, ProgramModel runs, SolutionFolders folders, double tolerance, int? maxIterations) : IterativeModel
{
    /// <summary>The output that is the residual. Of a list, the largest counts.</summary>
    public const string Residual = "residual";

    private readonly Port residual = settings.Outputs.Find(Residual)!;

    public override Signature Inputs => settings.Inputs;

    public override Signature Outputs => settings.Outputs;

    public override double Tolerance => tolerance;

    public override int MaxIterations => maxIterations ?? base.MaxIterations;

    public override DifferenceKind Differences => settings.Differences;

    internal override bool SeemsBroken => runs.SeemsBroken;

    internal override bool IsSlowToResume => true;

    public override double? DifferenceStep(int input, double value) => settings.Step(input, value);

    public override Solution Start() => new Solver(this, runs, folders, null, 0);

    internal override void Round(Span<double> inputs) => runs.Round(inputs);

    internal override double Resolution(int input, double value) => runs.Resolution(input, value);

    internal override double? Guess(int output) => settings.Guess(output);

    private double ResidualOf(ModelAnswer answer) => answer.Outputs.Skip(residual.First).Take(residual.Count).Max(Math.Abs);

    /// <summary>A run that fails leaves the solution where it was.</summary>
    private sealed class Solver(RestartingProgram program, ProgramModel runs, SolutionFolders folders, Checkpoint? at, long done)
        : Solution
    {
        public override Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation)
        {
            double[] request = [.. inputs, .. Counters.Values(done, iterations), at?.Id ?? Checkpoint.Cold];
            var answer = runs.Evaluate(request, cancellation);
            if (answer.Failure is not null)
            {
                return new(answer, double.NaN);
            }

            // The journal now has the run, so the folder that it went on from can go.
            var next = folders.Hold(new(at, request, answer.Outputs));
            folders.Release(at);
            (at, done) = (next, done + iterations);
            folders.DeleteReleased();
            return new(answer, program.ResidualOf(answer));
        }

        public override Solution Copy() => new Solver(program, runs, folders, folders.Hold(at), done);

        protected override void Dispose(bool disposing)
        {
            folders.Release(at);
            at = null;
            base.Dispose(disposing);
        }
    }
}
