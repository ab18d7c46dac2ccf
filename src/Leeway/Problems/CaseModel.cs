using System.Collections;
using static System.FormattableString;

namespace Leeway.Problems;

/// <summary>
/// All the cases of a model as one model, so that the cases of a whole batch of designs share the jobs. A case whose inputs have
/// been seen before is not run again. Outputs are named in full, as <c>truss[2].weight</c>.
/// </summary>
internal sealed class CaseModel(string name, Model model, Each cases, CaseLayout layout) : Model
{
    private readonly AnswerCache answers = new();
    private readonly int outputsPerCase = model.Outputs.Count;

    public override IReadOnlyList<string> Inputs { get; } = [.. layout.Origins.Select(origin =>
        cases.Count == 1 || layout[0][origin.Input] == layout[1][origin.Input]
            ? model.Inputs[origin.Input]
            : Invariant($"{model.Inputs[origin.Input]} at {cases.Index} = {cases.First + origin.Case}"))];

    public override IReadOnlyList<string> Outputs { get; } = [.. Enumerable.Range(0, cases.Count)
        .SelectMany(run => model.Outputs.Select(output => $"{Each.Name(name, cases, run)}.{output}"))];

    /// <summary>Runs the cases in place of the model, if something else keeps its answers.</summary>
    public Func<double[][], ModelAnswer[]>? Run { get; init; }

    public override DifferenceKind Differences => model.Differences;

    internal override bool SeemsBroken => model.SeemsBroken;

    internal override int RunsPerEvaluation => cases.Count;

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation) =>
        EvaluateAll([[.. inputs]], 1, cancellation)[0];

    public override double? DifferenceStep(int input, double value) => model.DifferenceStep(layout.Origins[input].Input, value);

    internal override ModelAnswer[] EvaluateAll(IReadOnlyList<double[]> batch, int jobs, CancellationToken cancellation)
    {
        double[][] runs = [.. batch.SelectMany(inputs => Enumerable.Range(0, cases.Count).Select(run => InputsOf(run, inputs)))];
        var found = Run?.Invoke(runs) ?? answers.Get(runs, fresh => model.EvaluateAll(fresh, jobs, cancellation));
        return [.. found.Chunk(cases.Count).Select(Join)];
    }

    internal override void Round(Span<double> inputs)
    {
        var given = inputs.ToArray();
        for (var run = 0; run < cases.Count; run++)
        {
            var own = InputsOf(run, given);
            model.Round(own);
            for (var input = 0; input < own.Length; input++)
            {
                inputs[layout[run][input]] = own[input];
            }
        }
    }

    internal override bool TakesWholeNumber(int input) => model.TakesWholeNumber(layout.Origins[input].Input);

    internal override double Resolution(int input, double value) => model.Resolution(layout.Origins[input].Input, value);

    internal override double? Guess(int output) => model.Guess(output % outputsPerCase);

    private double[] InputsOf(int run, double[] all) => Array.ConvertAll(layout[run], position => all[position]);

    private ModelAnswer Join(ModelAnswer[] runs)
    {
        if (Array.FindIndex(runs, run => run.Failure is not null) is >= 0 and var failed)
        {
            return ModelAnswer.Failed(Invariant($"at {cases.Index} = {cases.First + failed}, {runs[failed].Failure}"));
        }

        var slopes = outputsPerCase * model.Inputs.Count;
        var odd = Array.Find(runs, run => run.Outputs.Count != outputsPerCase || (run.Derivatives?.Count ?? slopes) != slopes);
        if (odd is not null)
        {
            throw new InvalidOperationException(
                $"The answer of model '{name}' has {odd.Outputs.Count} outputs and {odd.Derivatives?.Count ?? 0} derivatives, "
                + $"but the model names {outputsPerCase} outputs and {model.Inputs.Count} inputs.");
        }

        var derivatives = Array.Exists(runs, run => run.Derivatives is not null) ? new Jacobian(runs, layout) : null;
        return ModelAnswer.Viewing([.. runs.SelectMany(run => run.Outputs)], derivatives);
    }

    /// <summary>The cases' derivatives as one matrix, whose zeros between the cases are not stored.</summary>
    private sealed class Jacobian(ModelAnswer[] runs, CaseLayout layout) : IReadOnlyList<double>
    {
        public int Count => runs.Length * runs[0].Outputs.Count * layout.Origins.Count;

        public double this[int index]
        {
            get
            {
                var (row, position) = Math.DivRem(index, layout.Origins.Count);
                var (run, output) = Math.DivRem(row, runs[0].Outputs.Count);
                var input = layout.Origins[position].Input;
                return layout[run][input] != position
                    ? 0
                    : runs[run].Derivatives?[(output * layout[run].Length) + input] ?? double.NaN;
            }
        }

        public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
