using System.Diagnostics;
using Leeway.Studies.Journal;
using Leeway.Studies.Programs.Lines;
using Leeway.Studies.Slurm;
using static System.FormattableString;

namespace Leeway.Studies.Programs;

/// <summary>An external program as a model: each design is looked up in the journal, or else run and committed to it.</summary>
internal sealed class ProgramModel(ProgramSettings settings, IRunner runner, RunsFolder runs, Workspace workspace) : Model
{
    private readonly Lock gate = new();
    private readonly Cluster? cluster = settings.Slurm is { } slurm ? new(settings, slurm, runner, runs) : null;
    private readonly SameFault sameFault = new();
    private ProgramJournal? journal;

    public override Signature Inputs => settings.Inputs;

    public override Signature Outputs => settings.Outputs;

    public override DifferenceKind Differences => settings.Differences;

    public bool IsOnCluster => cluster is not null;

    internal override bool SeemsBroken => sameFault.Designs > 0;

    public override double? DifferenceStep(int input, double value) => settings.Step(input, value);

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        if (cluster is not null)
        {
            return EvaluateAll([[.. inputs]], 1, cancellation)[0];
        }

        if (Recall(inputs, cancellation) is { } known)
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
        var broken = sameFault.Designs is > 2 and var count
            ? Invariant($"Model '{settings.Name}' failed in the same way at all {count} designs, so the fault seems to lie in ")
                + "the program or its keys. Mend that, and try it with 'leeway eval'."
            : null;
        sameFault.Clear();
        return [.. used?.Close() ?? [], .. new[] { broken }.OfType<string>(), .. runner.TakeNotes(),
            .. cluster?.Close(used?.Jobs) ?? []];
    }

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        if (cluster is null)
        {
            return base.EvaluateAll(batch, jobs, cancellation);
        }

        var answers = batch.Select(inputs => Recall(inputs, cancellation)).ToArray();
        var orders = batch.Index().Where(design => answers[design.Index] is null).Select(design => new Order(
            design.Item, (attempt, seconds) => answers[design.Index] = Conclude(design.Item, attempt, seconds, default)));
        new Batch(cluster, Journal(cancellation)?.Jobs, jobs, cancellation).Run([.. orders]);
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

    /// <summary>Only a format without decimals keeps the same last digit at sizes so far apart.</summary>
    internal override bool TakesWholeNumber(int input) => Resolution(input, 1) == 1 && Resolution(input, 100) == 1;

    internal override double? Guess(int output) => settings.Guess(output);

    /// <summary>A model may be reached hours into a run, so a lock is waited out once the journal itself is open.</summary>
    private ProgramJournal? Journal(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (settings.IsJournalled && journal is null)
            {
                var file = workspace.Journal;
                journal = file.Patiently(() => new ProgramJournal(file, settings, runner, workspace.Overrides), cancellation);
            }

            return journal;
        }
    }

    /// <summary>The journal holds marker values as they were printed, so that naming one costs no evaluation.</summary>
    private ModelAnswer? Recall(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        if (Journal(cancellation)?.Find(inputs, cancellation) is not { } known)
        {
            return null;
        }

        // Even a failure is reused only if the program has worked.
        sameFault.Observe(Ending.Succeeded, null);
        return settings.Screen(known);
    }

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

        sameFault.Observe(attempt.Ending, answer.Failure);
        Journal(CancellationToken.None)?.Record(inputs, attempt, seconds);
        return answer;
    }
}
