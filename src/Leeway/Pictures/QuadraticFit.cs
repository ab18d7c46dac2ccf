using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Pictures;

/// <summary>
/// A quadratic for each row at the optimum, at no cost in evaluations. Formulas give their own second derivatives. For a
/// model they are the smallest that fit the designs already evaluated nearby, each within its likely error.
/// </summary>
internal sealed class QuadraticFit(DesignSpace space, Optimum optimum, EvaluationLog log, PlotWindows windows)
{
    /// <summary>The fit solves a dense system of this size for each row.</summary>
    private const int MostPoints = 200;

    /// <summary>Designs more than this many pictures' widths away say little about the picture.</summary>
    private const double Furthest = 2;

    /// <summary>At a picture's edge, terms beyond the quadratic are taken to change the curvature by this share.</summary>
    private const double HigherTerms = 0.1;

    /// <summary>Keeps the system definite where designs lie on one line.</summary>
    private const double Regularisation = 1e-8;

    private double[]? widths;
    private List<(Point Point, double[] Move, double[] Direction, double Distance)>? nearby;

    private double[] Widths =>
        widths ??= [.. Enumerable.Range(0, space.Size).Select(windows.MapWindow).Select(window => window.High - window.Low)];

    private List<(Point Point, double[] Move, double[] Direction, double Distance)> Nearby => nearby ??=
    [
        .. log.Points.Where(point => !point.Failed).Select(Locate).Where(near => near.Distance is > 0 and < Furthest)
            .TakeLast(MostPoints),
    ];

    public double Slope(int row, double[] direction) => optimum.Derivatives.Jacobian.RowTimes(row, direction);

    /// <summary>A row's value, its slopes along two directions, and its three second derivatives.</summary>
    public double[] Over(int row, double[] first, double[] second)
    {
        var bend = Curvature(row);
        return
        [
            optimum.Point.Values[row], Slope(row, first), Slope(row, second), bend(first, first), bend(first, second),
            bend(second, second),
        ];
    }

    /// <summary>A row's second derivative along any two directions.</summary>
    public Func<double[], double[], double> Curvature(int row)
    {
        var weights = new double[space.Rows];
        weights[row] = 1;
        var problem = space.Evaluator.Problem;
        var (slopes, pattern) = (problem.Responses.JacobianSparsity, problem.Responses.HessianSparsity);
        if (slopes.Columns[slopes.RowStarts[row]..slopes.RowStarts[row + 1]].Any(column => column >= problem.InputCount))
        {
            return Fitted(row, weights);
        }

        var (entries, positions) = (new double[pattern.Columns.Length], space.Free.Positions);
        problem.Responses.Hessian(space.SnapshotAt(optimum.Point).Columns, weights, entries);
        return (first, second) =>
        {
            var sum = 0.0;
            foreach (var a in Enumerable.Range(0, space.Size).Where(j => first[j] != 0 || second[j] != 0))
            {
                var column = space.Free.Columns[a];
                for (var k = pattern.RowStarts[column]; k < pattern.RowStarts[column + 1]; k++)
                {
                    // Only the lower triangle is stored. An infinite entry matters only if both its variables move.
                    var share = positions[pattern.Columns[k]] is >= 0 and var b
                        ? (first[a] * second[b]) + (a == b ? 0 : first[b] * second[a])
                        : 0;
                    sum += share == 0 ? 0 : share * entries[k];
                }
            }

            return sum;
        };
    }

    /// <summary>Each design tells the curvature along its own direction h, and the Hessian is a sum of h hᵀ.</summary>
    private Func<double[], double[], double> Fitted(int row, double[] weights)
    {
        var (noise, slopeErrors) = (optimum.Derivatives.Noise[row], optimum.Derivatives.ErrorOf(weights));
        var seen = Nearby.ConvertAll(near =>
        {
            var (value, half) = (near.Point.Values[row], near.Distance * near.Distance / 2);
            var error = noise + (Vectors.Epsilon * Math.Abs(value))
                + Vectors.Dot(Array.ConvertAll(near.Move, Math.Abs), slopeErrors);
            return (Value: (value - optimum.Point.Values[row] - Slope(row, near.Move)) / half, Error: error / half);
        });
        var typical = seen.Select(each => Math.Abs(each.Value) - (Acceptance.NoiseMargin * each.Error)).DefaultIfEmpty()
            .Max();
        if (!(typical > 0))
        {
            return (_, _) => 0;
        }

        var system = new Matrix(seen.Count, seen.Count);
        for (var a = 0; a < seen.Count; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                system[a, b] = system[b, a] = Math.Pow(Vectors.Dot(Nearby[a].Direction, Nearby[b].Direction), 2);
            }

            system[a, a] += Math.Pow(seen[a].Error / typical, 2) + Math.Pow(2 * HigherTerms * Nearby[a].Distance, 2);
        }

        var shares = Cholesky.Of(system, Regularisation)?.Solve([.. seen.Select(each => each.Value)]);
        return (first, second) => shares is null ? double.NaN : Nearby.Select((near, k) =>
            shares[k] * Vectors.Dot(near.Direction, InWidths(first)) * Vectors.Dot(near.Direction, InWidths(second))).Sum();
    }

    private (Point Point, double[] Move, double[] Direction, double Distance) Locate(Point point)
    {
        var move = Vectors.Step(point.X, -1, optimum.Point.X);
        var direction = InWidths(move);
        var distance = Vectors.Norm(direction);
        Vectors.Scale(direction, 1 / distance);
        return (point, move, direction, distance);
    }

    private double[] InWidths(double[] move) => [.. move.Zip(Widths, (part, width) => part / width)];
}
