using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>Runs one model: never twice on the same inputs, and with every answer screened.</summary>
internal sealed class ModelRunner(ModelUse use, EvaluationBudget budget, AnswerCache answers, int[] usedOutputs)
{
    private readonly HashSet<ulong> asked = [];

    public ModelUse Use { get; } = use;

    /// <summary>Whether some output has had only one value so far, which may be a marker of failure.</summary>
    public bool MayHaveGivenMarker => Array.Exists(Markers, screen => screen.IsInDoubt);

    /// <summary>The outputs that something reads. The others may be undefined without harm.</summary>
    public int[] UsedOutputs { get; } = usedOutputs;

    public OutputNoise Noise { get; } = new(use.Model.Outputs.Count);

    /// <summary>How many distinct sets of inputs it has been asked for.</summary>
    public int Runs => asked.Count;

    /// <summary>Null unless the model is iterative.</summary>
    public WarmStarts? Solutions { get; } = budget.Solvers.Of(use, budget);

    /// <summary>One for each of <see cref="UsedOutputs"/>.</summary>
    private MarkerScreen[] Markers =>
        field ??= [.. UsedOutputs.Select(output => new MarkerScreen(inputs => Peek(inputs, output), Use.ListedInputs))];

    private string Label => Use.Name is { } name ? $"model '{name}'" : Use.RunsScenarios ? "a scenario" : "the code";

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
        var iterates = Cancellable(() => SideBySide.Map(requests, budget.Jobs, Step, budget.Cancellation));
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

            var (answer, residual) = request.Solution.Advance(Array.AsReadOnly(request.Inputs), iterations, budget.Cancellation);
            Solutions!.Work.Add(purpose, iterations);
            var hasDiverged = answer.Failure is null && !double.IsFinite(residual);
            return new(Unmarked(Screened(hasDiverged ? ModelAnswer.Failed("its residual is not finite") : answer)), residual);
        }
    }

    /// <summary>See <see cref="WarmStarts.MeasureAnalysis"/>.</summary>
    public void MeasureAnalysis(double[] columns) => Cancellable(() => Solutions!.MeasureAnalysis(InputsAt(columns)));

    /// <summary>Runs the model alone at these columns, as for a difference, and counts each as an evaluation.</summary>
    public ModelAnswer[] Probe(IReadOnlyList<double[]> columns) => Spend([.. columns.Select(InputsAt)]);

    /// <summary>Runs the model on these inputs, and counts each as an evaluation.</summary>
    public ModelAnswer[] Spend(double[][] inputs) => Use.RunsScenarios ? Run(inputs) : budget.Spend(
        [.. inputs.Select(values => (double[])[.. values, Use.FirstColumn])], () => Run(inputs), answer => answer.Failure);

    public ModelAnswer[] Run(double[][] batch)
    {
        var defined = Array.FindAll(batch, inputs => Vectors.AreFinite(inputs));
        var given = Ask(defined);
        lock (asked)
        {
            var fresh = defined.Zip(given).Where(pair => !asked.Contains(ExactVector.Digest(pair.First))).ToList();
            foreach (var (inputs, answer) in fresh.Where(pair => pair.Second.Failure is null))
            {
                foreach (var (screen, output) in Markers.Zip(UsedOutputs))
                {
                    screen.Observe(inputs, answer.Outputs[output]);
                }
            }

            foreach (var (inputs, answer) in fresh.Where(pair => asked.Add(ExactVector.Digest(pair.First))))
            {
                var combination = ExactVector.Digest(Array.ConvertAll(Use.ListedInputs, input => inputs[input]));
                Noise.Observe(WithoutDoubts(Unmarked(answer)), combination);
            }

            var found = new Queue<ModelAnswer>(given.Select(Unmarked));
            return Array.ConvertAll(batch, inputs => Vectors.AreFinite(inputs) ? found.Dequeue() : UndefinedInput(inputs));
        }
    }

    /// <summary>Judges the values that are still in doubt, when no design was found that gives another.</summary>
    public void ConcludeMarkers() => Array.ForEach(Markers, screen => screen.Conclude());

    private ModelAnswer[] Ask(double[][] batch) => answers.Get(batch, fresh => Array.ConvertAll(Call(fresh), Screened));

    /// <summary>One output as the model gives it, marker or not. It counts as an evaluation.</summary>
    private double Peek(double[] inputs, int output)
    {
        Use.Model.Round(inputs);
        var answer = budget.Spend([[.. inputs, Use.FirstColumn]], () => Ask([inputs]), answer => answer.Failure)[0];
        return answer.Failure is null ? answer.Outputs[output] : double.NaN;
    }

    /// <summary>The answer, or a failure if it holds a marker.</summary>
    private ModelAnswer Unmarked(ModelAnswer answer)
    {
        for (var k = 0; k < UsedOutputs.Length && answer.Failure is null; k++)
        {
            if (answer.Outputs[UsedOutputs[k]] is var value && Markers[k].IsMarker(value))
            {
                var name = Use.Model.Outputs[UsedOutputs[k]];
                return ModelAnswer.Failed(FormattableString.Invariant(
                    $"{Label} gave {value:0.#####e0} for '{name}', which is taken for a marker of failure"));
            }
        }

        return answer;
    }

    /// <summary>The outputs, with NaN for any that may yet prove to be a marker.</summary>
    private double[] WithoutDoubts(ModelAnswer answer)
    {
        double[] outputs = [.. answer.Outputs];
        for (var k = 0; k < UsedOutputs.Length && outputs.Length > 0; k++)
        {
            outputs[UsedOutputs[k]] = Markers[k].IsInDoubt ? double.NaN : outputs[UsedOutputs[k]];
        }

        return outputs;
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
            return Cancellable(() => Use.Model.EvaluateAll(batch, budget.Jobs, budget.Cancellation));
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
        catch (OperationCanceledException) when (budget.Cancellation.IsCancellationRequested)
        {
            throw EvaluationBudget.Cancelled();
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
