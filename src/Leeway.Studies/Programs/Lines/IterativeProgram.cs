namespace Leeway.Studies.Programs.Lines;

/// <summary>
/// A solver that keeps its state between requests. Each solution is a process, whose state no journal could hold.
/// </summary>
internal sealed class IterativeProgram(ProgramSettings settings, RunsFolder runs, double tolerance, int? maxIterations)
    : IterativeModel
{
    private readonly SameFault sameFault = new();
    private readonly FlushHint hint = new(settings);
    private volatile bool hasWorked;

    public override Signature Inputs => settings.Inputs;

    public override Signature Outputs => settings.Outputs;

    public override double Tolerance => tolerance;

    public override int MaxIterations => maxIterations ?? base.MaxIterations;

    public override DifferenceKind Differences => settings.Differences;

    internal override bool SeemsBroken => sameFault.Designs > 0;

    public override double? DifferenceStep(int input, double value) => settings.Step(input, value);

    public override Solution Start() => new Solver(this);

    internal override double? Guess(int output) => settings.Guess(output);

    private Conversation Open() => new(settings, runs, hint);

    private Iterate Read(string request, Attempt attempt)
    {
        var answer = settings.Screen(Protocol.Read(attempt.Reply, Inputs, Outputs));
        var residual = Protocol.Residual(attempt.Reply);
        sameFault.Observe(attempt.Ending, answer.Failure);
        if (answer.Failure is null && residual is { } given)
        {
            hasWorked = true;
            return new(answer, Math.Abs(given));
        }

        var cause = answer.Failure ?? "its reply has no finite \"residual\"";
        runs.Keep(request, attempt, cause);
        return new(ModelAnswer.Failed(cause), double.NaN);
    }

    /// <summary>
    /// If its process dies, the next request goes to a new one, which starts from the solver's own first guess.
    /// </summary>
    private sealed class Solver(IterativeProgram program) : Solution
    {
        private Conversation? conversation;

        public override Iterate Advance(IReadOnlyList<double> inputs, int iterations, CancellationToken cancellation)
        {
            var request = Protocol.Request(program.Inputs, inputs, iterations);
            var living = conversation is { HasEnded: false } ? conversation : null;
            conversation = living ?? program.Open();
            return program.Read(request, conversation.Ask(request, program.hasWorked, isFirst: living is null, cancellation));
        }

        protected override void Dispose(bool disposing)
        {
            conversation?.Dispose();
            base.Dispose(disposing);
        }
    }
}
