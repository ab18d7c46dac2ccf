using System.Diagnostics;
using Leeway.Studies.Journal;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Slurm;

namespace Leeway.Studies.Programs;

/// <summary>An external program as a model: each design is looked up in the journal, or else run and committed to it.</summary>
internal sealed class ProgramModel(ProgramSettings settings, IRunner runner, RunsFolder runs, Workspace workspace) : Model
{
    private readonly Lock gate = new();
    private readonly Cluster? cluster = settings.Slurm is { } slurm ? new(settings, slurm, runner, runs) : null;
    private ProgramJournal? journal;

    public override IReadOnlyList<string> Inputs => settings.Inputs;

    public override IReadOnlyList<string> Outputs => settings.Outputs;

    public override DifferenceKind Differences => settings.Differences;

    public bool IsOnCluster => cluster is not null;

    private ProgramJournal? Journal
    {
        get
        {
            lock (gate)
            {
                return settings.IsJournalled
                    ? journal ??= new(workspace.Journal, settings, runner, workspace.IsFresh)
                    : null;
            }
        }
    }

    public override double? DifferenceStep(int input, double value) => settings.Step(input, value);

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        if (cluster is not null)
        {
            return EvaluateAll([[.. inputs]], 1, cancellation)[0];
        }

        if (Recall(inputs) is { } known)
        {
            return known;
        }

        cancellation.ThrowIfCancellationRequested();
        var clock = Stopwatch.StartNew();
        var attempt = runner.Run(inputs, cancellation);
        return Conclude(inputs, attempt, clock.Elapsed.TotalSeconds, cancellation);
    }

    /// <summary>Ends the program's processes after a run, and gives the notes on that run.</summary>
    public IReadOnlyList<string> Close()
    {
        var used = Interlocked.Exchange(ref journal, null);
        used?.ReviewFiles(isProgramsDoing: false);
        runner.Rest();
        used?.ReviewFiles(isProgramsDoing: true);
        return [.. used?.Notes() ?? [], .. runner.TakeNotes(), .. cluster?.Close(used?.Jobs) ?? []];
    }

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        if (cluster is null)
        {
            return base.EvaluateAll(batch, jobs, cancellation);
        }

        var answers = batch.Select(Recall).ToArray();
        var orders = batch.Index().Where(design => answers[design.Index] is null).Select(design => new Order(
            design.Item, (attempt, seconds) => answers[design.Index] = Conclude(design.Item, attempt, seconds, default)));
        new Batch(cluster, Journal?.Jobs, jobs, cancellation).Run([.. orders]);
        return Array.ConvertAll(answers, answer => answer ?? throw new UnreachableException());
    }

    internal override void Round(Span<double> inputs)
    {
        for (var input = 0; input < inputs.Length; input++)
        {
            inputs[input] = runner.Round(input, inputs[input]);
        }
    }

    internal override double Resolution(int input, double value) => runner.Resolution(input, value);

    internal override double? Guess(int output) => settings.Guess(output);

    /// <summary>The journal holds marker values as they were printed, so that naming one costs no evaluation.</summary>
    private ModelAnswer? Recall(IReadOnlyList<double> inputs) =>
        Journal?.Find(inputs) is { } known ? settings.Screen(known) : null;

    private ModelAnswer Conclude(IReadOnlyList<double> inputs, Attempt attempt, double seconds, CancellationToken cancellation)
    {
        var given = Protocol.Read(attempt.Reply, Inputs, Outputs);
        var answer = settings.Screen(given);
        if (answer.Failure is { } cause)
        {
            // A program that is interrupted may well report an error of its own.
            cancellation.ThrowIfCancellationRequested();
            var isDeclined = attempt.Ending == Ending.Succeeded && given.Failure is not null;
            attempt = isDeclined ? attempt with { Ending = Ending.Declined } : attempt;
            runs.Keep(Protocol.Request(Inputs, inputs), attempt, cause);
        }

        Journal?.Record(inputs, attempt, seconds);
        return answer;
    }
}
