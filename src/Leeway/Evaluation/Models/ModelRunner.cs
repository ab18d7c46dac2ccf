using Leeway.Evaluation.Iterative;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>Runs one model: never twice on the same inputs, and with every answer screened.</summary>
internal sealed class ModelRunner(ModelUse use, Ledger ledger, int[] usedOutputs)
{
    private readonly Dictionary<double[], ModelAnswer> answers = new(ExactVector.Comparer);
    private readonly Lock gate = new();

    public ModelUse Use { get; } = use;

    /// <summary>The outputs that something reads. The others may be undefined without harm.</summary>
    public int[] UsedOutputs { get; } = usedOutputs;

    public OutputNoise Noise { get; } = new(use.Model.Outputs.Count);

    /// <summary>How many distinct sets of inputs have been run.</summary>
    public int Runs => answers.Count;

    /// <summary>Null unless the model is iterative.</summary>
    public WarmStarts? Solutions { get; } = ledger.Solvers.Of(use, ledger);

    private string Label => Use.Name is { } name ? $"model '{name}'" : "the code";

    /// <summary>The inputs as the model will really see them.</summary>
    public double[] InputsAt(double[] columns)
    {
        var inputs = new double[Use.Inputs.Rows];
        Use.Inputs.Evaluate(columns, inputs);
        Use.Model.Round(inputs);
        return inputs;
    }

    /// <summary>Runs the model for each snapshot and writes its outputs, or its failure, there.</summary>
    public void Fill(IReadOnlyList<Snapshot> snapshots)
    {
        var results = Run([.. snapshots.Select(snapshot => InputsAt(snapshot.Columns))]);
        for (var k = 0; k < results.Length; k++)
        {
            Write(results[k], snapshots[k]);
        }
    }

    /// <summary>
    /// Advances each solution of an iterative model at its snapshot's inputs, and writes its outputs as they stand, or its
    /// failure, there. Returns the residuals.
    /// </summary>
    public double[] Advance(IReadOnlyList<(Solution Solution, Snapshot Snapshot)> lanes, int iterations, Purpose purpose)
    {
        var requests = lanes.Select(lane => (lane.Solution, Inputs: InputsAt(lane.Snapshot.Columns))).ToArray();
        var iterates = Cancellable(() => SideBySide.Map(requests, ledger.Jobs, Step, ledger.Cancellation));
        foreach (var ((_, snapshot), (answer, _)) in lanes.Zip(iterates))
        {
            Noise.Observe(answer.Outputs);
            Write(answer, snapshot);
        }

        return Array.ConvertAll(iterates, iterate => iterate.Residual);

        Iterate Step((Solution Solution, double[] Inputs) request)
        {
            if (!Vectors.AreFinite(request.Inputs))
            {
                return new(UndefinedInput(request.Inputs), double.NaN);
            }

            var (answer, residual) = request.Solution.Advance(Array.AsReadOnly(request.Inputs), iterations, ledger.Cancellation);
            Solutions!.Work.Add(purpose, iterations);
            var hasDiverged = answer.Failure is null && !double.IsFinite(residual);
            return new(Screened(hasDiverged ? ModelAnswer.Failed("its residual is not finite") : answer), residual);
        }
    }

    /// <summary>Runs the model alone at these columns, as for a difference, and counts each as an evaluation.</summary>
    public ModelAnswer[] Probe(IReadOnlyList<double[]> columns)
    {
        var inputs = columns.Select(InputsAt).ToArray();
        return ledger.Spend(
            [.. inputs.Select(values => (double[])[.. values, Use.FirstColumn])],
            () => Run(inputs),
            answer => answer.Failure is not null);
    }

    public ModelAnswer[] Run(double[][] batch)
    {
        double[][] fresh;
        lock (gate)
        {
            fresh = [.. batch.Where(inputs => Vectors.AreFinite(inputs) && !answers.ContainsKey(inputs))
                .Distinct(ExactVector.Comparer)];
        }

        var results = fresh.Length > 0 ? Call(fresh) : [];
        lock (gate)
        {
            for (var k = 0; k < fresh.Length; k++)
            {
                var answer = answers[fresh[k]] = Screened(results[k]);
                Noise.Observe(answer.Outputs);
            }

            return Array.ConvertAll(batch, inputs => answers.GetValueOrDefault(inputs) ?? UndefinedInput(inputs));
        }
    }

    private void Write(ModelAnswer answer, Snapshot snapshot)
    {
        snapshot.Failure = answer.Failure;
        for (var output = 0; output < answer.Outputs.Count; output++)
        {
            snapshot.Columns[Use.FirstColumn + output] = answer.Outputs[output];
        }
    }

    private ModelAnswer[] Call(double[][] batch)
    {
        if (Solutions is null)
        {
            return Cancellable(() => Use.Model.EvaluateAll(batch, ledger.Jobs, ledger.Cancellation));
        }

        var converged = Cancellable(() => Solutions.Converge(batch));
        Noise.Floors = Solutions.Error.Levels;
        return converged;
    }

    private T Cancellable<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException) when (ledger.Cancellation.IsCancellationRequested)
        {
            throw Ledger.Cancelled();
        }
    }

    private ModelAnswer UndefinedInput(double[] inputs) =>
        ModelAnswer.Failed(
            $"input '{Use.Model.Inputs[Array.FindIndex(inputs, value => !double.IsFinite(value))]}' of {Label} is undefined");

    private ModelAnswer Screened(ModelAnswer answer)
    {
        var (inputs, outputs) = (Use.Model.Inputs, Use.Model.Outputs);
        if (answer.Failure is { } reason)
        {
            return ModelAnswer.Failed($"{Label} failed: {reason}");
        }

        if (answer.Outputs.Count != outputs.Count
            || (answer.Derivatives is { } given && given.Count != outputs.Count * inputs.Count))
        {
            throw new InvalidOperationException(
                $"The answer of {Label} has {answer.Outputs.Count} outputs and {answer.Derivatives?.Count ?? 0} derivatives, "
                + $"but the model names {outputs.Count} outputs and {inputs.Count} inputs.");
        }

        foreach (var output in UsedOutputs)
        {
            if (!double.IsFinite(answer.Outputs[output]))
            {
                return ModelAnswer.Failed($"{Label} gave no finite value for '{outputs[output]}'");
            }
        }

        return answer;
    }
}
