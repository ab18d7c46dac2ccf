using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>A ridge as the quadratic model predicts it.</summary>
/// <param name="Step">The move that spends the loss; for a flat ridge, a move of length 1 in the chosen axes.</param>
/// <param name="Curvature">The second derivative in the chosen axes; 0 if it cannot be told from none.</param>
/// <param name="IsFlat">Whether the model sees no loss along it.</param>
internal sealed record PredictedRidge(double[] Step, double Curvature, bool IsFlat);

/// <summary>
/// What the second derivatives say about the leeway: the ranges (eq. 7) and ridges (eq. 10) of Logan's thesis (Princeton
/// 943-T), carried over to an optimum that rests on constraints.
/// </summary>
internal sealed class QuadraticModel
{
    /// <summary>
    /// Parts of a ridge that differ by less than this share are equal, so that rounding cannot choose its sign.
    /// </summary>
    private const double Tie = 0.01;

    private readonly double loss;
    private readonly double[] slopes;
    private readonly HashSet<int> immovable = [];

    public QuadraticModel(Optimum optimum, double loss)
    {
        this.loss = loss;
        Curvature = Curvature.At(optimum, loss);
        slopes = optimum.Derivatives.Jacobian.DenseRow(0);
        var (jacobian, errors) = (optimum.Derivatives.Jacobian, optimum.Derivatives.Errors);
        var steepest = new double[slopes.Length];
        for (var row = 0; row < jacobian.Rows; row++)
        {
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
            {
                var j = jacobian.Columns[k];
                var slope = Math.Abs(jacobian.Entries[k]) > Acceptance.NoiseMargin * (errors?[k] ?? 0)
                    ? Math.Abs(jacobian.Entries[k])
                    : 0;
                steepest[j] = Math.Max(steepest[j], Math.Abs(optimum.Multipliers[row]) * slope);
                slopes[j] = row == 0 ? slope : slopes[j];
            }
        }

        foreach (var j in optimum.Problem.Domain.Members)
        {
            // A fraction's slopes mean something only along its own move, where the equalities of its mixture have none.
            var (up, down) = (Ray.Along(optimum, j, 1), Ray.Along(optimum, j, -1));
            var along = optimum.Multipliers.Select((price, row) => (Slope: SlopeAlong(optimum, row, up.Direction), price))
                .ToList();
            (slopes[j], steepest[j]) = (along[0].Slope, along.Max(row => Math.Abs(row.price) * row.Slope));
            if (up.Edge <= 0 && down.Edge <= 0)
            {
                immovable.Add(j);
            }
        }

        Units = [.. steepest.Select((slope, j) =>
            Distance(slope, Math.Abs(Curvature.LagrangianDiagonal[j])) ?? optimum.Scales[j])];
    }

    public Curvature Curvature { get; }

    /// <summary>
    /// The normalised axes: for each variable, the move whose effect on the objective, directly or through the price of
    /// a constraint, is the loss. A variable with no effect is measured by its typical size.
    /// </summary>
    public double[] Units { get; }

    /// <summary>
    /// Eq. 7, with the slope that the objective keeps at a constrained optimum: the distance at which the loss is spent
    /// on the uphill side. Null if it never is, or the curvature is not finite; 0 for a fraction that cannot move alone.
    /// </summary>
    public double? Predicted(int variable) =>
        immovable.Contains(variable) ? 0 : Distance(slopes[variable], Curvature.ObjectiveDiagonal[variable]);

    /// <summary>
    /// Eq. 10 within a surface that is measured in <see cref="Units"/>, least curvature first; null if there is no
    /// Hessian.
    /// </summary>
    public PredictedRidge[]? Ridges(ActiveSurface surface, Axes axes)
    {
        var tangents = surface.Tangents();
        if ((tangents.Rows == 0 ? [] : Curvature.Within(tangents)) is not { } principals)
        {
            return null;
        }

        // On normalised axes a curvature of 1 spends the loss in one unit.
        var unit = axes == Axes.Raw ? 1 : 2 * loss;
        return [.. (axes == Axes.Raw && principals.Length > 0 ? OnRawAxes(principals) : principals)
            .Select(principal => ToRidge(principal, unit)).OrderBy(ridge => ridge.Curvature)];
    }

    /// <summary>The size of a row's slope along a move; 0 if its error could explain it.</summary>
    private static double SlopeAlong(Optimum optimum, int row, double[] move) =>
        Math.Abs(optimum.Derivatives.Jacobian.RowTimes(row, move)) is var slope
            && slope > Acceptance.NoiseMargin * optimum.Derivatives.ErrorAlong(row, move) ? slope : 0;

    /// <summary>
    /// The eigenvectors for the user's own units. Each curvature is summed again from the normalised ones, because an
    /// eigenvalue routine loses the small ones when units differ widely.
    /// </summary>
    private static EigenDirection[] OnRawAxes(EigenDirection[] principals)
    {
        var count = principals.Length;
        var basis = Matrix.FromRows([.. principals.Select(each => each.Direction)], principals[0].Direction.Length);
        var (mix, diagonal) = (Orthonormalize(basis), new Matrix(count, count));
        for (var i = 0; i < count; i++)
        {
            diagonal[i, i] = Math.Abs(principals[i].Curvature) <= principals[i].Floor ? 0 : principals[i].Curvature;
        }

        var vectors = SymmetricEigen.Of(diagonal.Along(mix)).Vectors;
        return [.. Enumerable.Range(0, count).Select(i =>
        {
            var parts = mix.TransposedTimes(vectors.Row(i));
            var floor = parts.Select((part, k) => part * part * principals[k].Floor).Sum();
            return new EigenDirection(basis.TransposedTimes(vectors.Row(i)), diagonal.Quadratic(parts), floor);
        })];
    }

    /// <summary>Gram-Schmidt in place, twice over for accuracy. Returns each new row as a mix of the old ones.</summary>
    private static Matrix Orthonormalize(Matrix basis)
    {
        var mix = Matrix.Identity(basis.Rows);
        for (var i = 0; i < basis.Rows; i++)
        {
            for (var k = 0; k < 2 * i; k++)
            {
                var overlap = Vectors.Dot(basis.Row(i), basis.Row(k % i));
                Vectors.AddScaled(basis.Row(i), -overlap, basis.Row(k % i));
                Vectors.AddScaled(mix.Row(i), -overlap, mix.Row(k % i));
            }

            var shrink = 1 / Vectors.Norm(basis.Row(i));
            Vectors.Scale(basis.Row(i), shrink);
            Vectors.Scale(mix.Row(i), shrink);
        }

        return mix;
    }

    /// <summary>The sign is such that the first of the variables that move most, in normalised units, goes up.</summary>
    public PredictedRidge ToRidge(EigenDirection principal, double unit)
    {
        var parts = principal.Direction.Select((move, j) => move / Units[j]).ToArray();
        var largest = Vectors.Largest(parts);
        var sign = Math.CopySign(1, Array.Find(parts, part => Math.Abs(part) >= (1 - Tie) * largest));
        var length = principal.IsFlat ? 1 : Math.Sqrt(2 * loss / principal.Curvature);
        var curvature = Math.Abs(principal.Curvature) <= principal.Floor ? 0 : principal.Curvature / unit;
        return new(Vectors.Step(new double[parts.Length], sign * length, principal.Direction), curvature, principal.IsFlat);
    }

    private double? Distance(double slope, double curvature) =>
        new Parabola(-loss, slope, curvature).Crossing is > 0 and < double.PositiveInfinity and var distance ? distance : null;
}
