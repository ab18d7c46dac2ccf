using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Analysis.Sensitivities;

/// <summary>Some parameters or held variables, set free around an optimum. The models' earlier answers are reused.</summary>
/// <param name="space">The space in which the optimum was found.</param>
/// <param name="optimum">The optimum.</param>
/// <param name="columns">The inputs to free, ascending.</param>
internal sealed class HeldInputs(DesignSpace space, Optimum optimum, int[] columns)
{
    private readonly double[] inputs = space.Freedom.Inputs(optimum.Point.X);

    public double[] Values => Array.ConvertAll(columns, column => inputs[column]);

    /// <summary>Nothing but its value tells how large a held input is.</summary>
    public double[] Sizes => Array.ConvertAll(Values, value => value == 0 ? 1 : Math.Abs(value));

    /// <summary>Each row's slope in each of these inputs; null if a model fails there.</summary>
    public Slopes? Differentiate()
    {
        var view = Free([], [], []);
        return view.Evaluate(view.Freedom.Start) is { Failed: false } point ? view.Differentiate(point, Sizes, Effort.Quick) : null;
    }

    /// <summary>Second derivatives by the variables and these inputs, which must all come after the variables.</summary>
    public Bending Bend() => new(optimum, Free(space.Freedom.Columns, space.Lower, space.Upper), [.. optimum.Scales, .. Sizes]);

    private DesignSpace Free(int[] others, double[] lower, double[] upper) => DesignSpace.Over(space.Evaluator, new Freedom(
        inputs,
        [.. others, .. columns],
        [.. lower, .. Vectors.Filled(columns.Length, double.NegativeInfinity)],
        [.. upper, .. Vectors.Filled(columns.Length, double.PositiveInfinity)]));
}
