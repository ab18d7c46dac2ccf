using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Optimality.Sensitivities;
using Leeway.Problems;

namespace Leeway.Analysis.Sensitivities;

/// <summary>Some parameters or held variables, set free around an optimum. The models' earlier answers are reused.</summary>
/// <param name="space">The space in which the optimum was found.</param>
/// <param name="optimum">The optimum.</param>
/// <param name="columns">The inputs to free, ascending.</param>
internal sealed class HeldInputs(DesignSpace space, Optimum optimum, int[] columns)
{
    private readonly double[] inputs = space.Free.Inputs(optimum.Point.X);

    public double[] Values => Array.ConvertAll(columns, column => inputs[column]);

    /// <summary>Nothing but its value tells how large a held input is.</summary>
    public double[] Sizes => Array.ConvertAll(Values, value => value == 0 ? 1 : Math.Abs(value));

    private CompiledProblem Problem => space.Evaluator.Problem;

    /// <summary>
    /// A step to one side is accurate enough for a quiet model. A noisy one needs longer steps, and so both sides.
    /// </summary>
    private Effort Effort =>
        optimum.Derivatives.NoiseOf(optimum.Multipliers) > ProjectedHessian.Quiet
            * Math.Max(Math.Abs(optimum.Point.Objective), optimum.Derivatives.Variation(0, optimum.Scales))
            ? Effort.Careful
            : Effort.Quick;

    /// <summary>
    /// Where a held variable may be put to measure a model's slope: within the bounds that it would have if free.
    /// </summary>
    public static (double Min, double Max) RoomOf(Variable variable) =>
        variable.IsFraction ? (Math.Max(0, variable.Guard.Min), Math.Min(1, variable.Guard.Max)) : variable.Guard;

    /// <summary>Each row's slope in each of these inputs; null if a model fails there.</summary>
    public Derivatives? Differentiate()
    {
        var pattern = Problem.Responses.JacobianSparsity;
        var tied = space.HasExactDerivatives ? [] : space.Domain.Rows.Where(row => space.IsEquality[row]).ToArray();
        var isTied =
            tied.Any(row => pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]].Intersect(columns).Any());
        return isTied ? WithinMixtures(tied) : SlopesOf(Free(columns), Sizes);
    }

    /// <summary>Second derivatives by the variables and these inputs, which must all come after the variables.</summary>
    public ProjectedHessian ProjectHessian() =>
        new(optimum, Free([.. space.Free.Columns, .. columns]), [.. optimum.Scales, .. Sizes]);

    private Derivatives? SlopesOf(DesignSpace view, double[] scales) =>
        view.Evaluate(view.Free.Start) is { Failed: false } point ? view.Differentiate(point, scales, Effort) : null;

    /// <summary>
    /// An input in a mixture's equalities cannot move alone, and slopes measured on a mixture are known only up to a
    /// multiple of those equalities. So the variables move too, and the multiple is chosen to match the optimum's slopes.
    /// </summary>
    private Derivatives? WithinMixtures(int[] equalities)
    {
        int[] all = [.. space.Free.Columns.Concat(columns).Order()];
        var view = Free(all);
        var (free, sizes) = (space.Free.Positions, Sizes);
        double[] scales =
            [.. all.Select(column => free[column] < 0 ? sizes[Array.IndexOf(columns, column)] : optimum.Scales[free[column]])];
        if (SlopesOf(view, scales) is not { } joint)
        {
            return null;
        }

        double[] Pick(int row, int[] wanted) => joint.Jacobian.DenseRow(row) is var slopes
            ? Array.ConvertAll(wanted, column => slopes[view.Free.Positions[column]]) : [];
        var span = new RowSpace(Matrix.FromRows([.. equalities.Select(row => Pick(row, space.Free.Columns))], space.Size));
        var byHeld = Matrix.FromRows([.. equalities.Select(row => Pick(row, columns))], columns.Length);
        var rows = Enumerable.Range(0, space.Rows).Select(row => Vectors.Step(Pick(row, columns), 1, byHeld.TransposedTimes(
            span.Weights(Vectors.Step(optimum.Derivatives.Jacobian.DenseRow(row), -1, Pick(row, space.Free.Columns))))));
        return span.Rank < equalities.Length
            ? null
            : new(SparseMatrix.FromDense(Matrix.FromRows([.. rows], columns.Length)), joint.Noise);
    }

    private DesignSpace Free(int[] free)
    {
        var bounds = Array.ConvertAll(free, column =>
            space.Free.Positions[column] is >= 0 and var j ? (Min: space.Lower[j], Max: space.Upper[j])
            : column < Problem.Variables.Count && RoomOf(Problem.Variables[column]) is var room && room.Min < room.Max ? room
            : (Min: double.NegativeInfinity, Max: double.PositiveInfinity));
        var view = new FreeVariables(inputs, free, [.. bounds.Select(pair => pair.Min)], [.. bounds.Select(pair => pair.Max)]);
        return DesignSpace.Over(space.Evaluator, view);
    }
}
