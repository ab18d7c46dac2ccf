using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>
/// A model at one design, with the moves that are to be differentiated along. Only moves that change its inputs in
/// independent ways need a difference; the rest are blends of those.
/// </summary>
internal sealed class ModelSite
{
    /// <summary>A move is differenced unless the others reproduce it to this share; more would show as error.</summary>
    private const double Dependence = 1e-7;

    private readonly double[] inputSizes;
    private readonly Matrix scaledChanges;

    public ModelSite(ModelRunner runner, double[] columns, IReadOnlyList<Move> moves, SparseMatrix inputSlopes)
    {
        (Runner, Columns, Moves) = (runner, columns, moves);
        Inputs = runner.InputsAt(columns);
        Centre = runner.Run([Inputs])[0];
        InputChanges = new Matrix(moves.Count, Inputs.Length);
        inputSizes = new double[Inputs.Length];
        scaledChanges = new Matrix(moves.Count, Inputs.Length);
        for (var i = 0; i < Inputs.Length; i++)
        {
            for (var k = 0; k < moves.Count; k++)
            {
                InputChanges[k, i] = inputSlopes.RowTimes(i, moves[k].Direction);
                inputSizes[i] = Math.Max(inputSizes[i], Math.Abs(InputChanges[k, i]));
            }

            for (var k = 0; k < moves.Count && inputSizes[i] > 0; k++)
            {
                scaledChanges[k, i] = InputChanges[k, i] / inputSizes[i];
            }
        }

        Span = new RowSpace(scaledChanges, Dependence);
    }

    public ModelRunner Runner { get; }

    public double[] Columns { get; }

    public IReadOnlyList<Move> Moves { get; }

    public double[] Inputs { get; }

    public ModelAnswer Centre { get; }

    /// <summary>For each move, the change of each input for one unit of it.</summary>
    public Matrix InputChanges { get; }

    /// <summary>The indices of the moves that need a difference.</summary>
    public IReadOnlyList<int> Independent => Span.Independent;

    /// <summary>Told of the columns and the answer of each probe that did not fail.</summary>
    public Action<double[], ModelAnswer>? Watcher { get; init; }

    private RowSpace Span { get; }

    /// <summary>Runs the model alone at these columns.</summary>
    public ModelAnswer[] Probe(IReadOnlyList<double[]> columns)
    {
        var answers = Runner.Probe(columns);
        foreach (var (shifted, answer) in columns.Zip(answers).Where(pair => pair.Second.Failure is null))
        {
            Watcher?.Invoke(shifted, answer);
        }

        return answers;
    }

    /// <summary>The weights of the independent moves that change the inputs as this one does.</summary>
    public double[] Combination(int move) => Span.Weights(scaledChanges.Row(move));

    /// <summary>The slope along a move from the derivatives that the model gave; NaN if one is missing.</summary>
    public double GivenSlope(int move, int output)
    {
        var slope = 0.0;
        for (var i = 0; i < Inputs.Length; i++)
        {
            slope += InputChanges[move, i] == 0
                ? 0
                : InputChanges[move, i] * (Centre.Derivatives?[(output * Inputs.Length) + i] ?? double.NaN);
        }

        return slope;
    }

    /// <summary>The length of a move at which the first input changes by its amount; null if none has an amount.</summary>
    public double? LengthFor(int move, Func<int, double, double?> amount) =>
        Enumerable.Range(0, Inputs.Length)
            .Where(i => InputChanges[move, i] != 0)
            .Min(i => amount(i, Inputs[i]) / Math.Abs(InputChanges[move, i]));

    public double[] Shifted(int move, double step) => Vectors.Step(Columns, step, Moves[move].Direction);

    /// <summary>How far along a move the inputs at these columns really are, after all rounding.</summary>
    public double StepSeen(int move, double[] shifted)
    {
        var change = Vectors.Step(Runner.InputsAt(shifted), -1, Inputs);
        for (var i = 0; i < change.Length; i++)
        {
            change[i] = inputSizes[i] > 0 ? change[i] / inputSizes[i] : 0;
        }

        return Vectors.Dot(change, scaledChanges.Row(move)) / Vectors.Dot(scaledChanges.Row(move), scaledChanges.Row(move));
    }

    /// <summary>Steps in all the independent moves at once, each of about this length, in no round proportion.</summary>
    public double[] Slant(double length, SeededGenerator random, double reach = 1) =>
        [.. Independent.Select(move => Moves[move].Fit(reach * Independent.Count * length)
            * random.Between(0.5, 1) / (reach * Independent.Count))];

    public double[] Shifted(double[] slant, double multiple)
    {
        var columns = (double[])Columns.Clone();
        for (var k = 0; k < slant.Length; k++)
        {
            Vectors.AddScaled(columns, multiple * slant[k], Moves[Independent[k]].Direction);
        }

        return columns;
    }
}
