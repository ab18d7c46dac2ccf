using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// What it means for a variable to move alone. An ordinary one moves along its axis. A fraction cannot: the other fractions
/// make room in proportion to their sizes, as they do when too much of one ingredient is weighed in. Where a rule ties some
/// of them, the move is the least one, by the sum of squared changes over fractions, that keeps the rule.
/// </summary>
internal static class OneAtATime
{
    /// <summary>An absent ingredient counts as this much, so that it moves only when nothing else can.</summary>
    private const double Trace = 1e-12;

    /// <summary>And is then known by a move of more than this.</summary>
    private const double Moved = 1e-6;

    /// <summary>
    /// The change of the design as a variable rises by 1. It is the axis for a fraction that the rules do not let move.
    /// </summary>
    public static double[] Direction(Optimum optimum, int variable)
    {
        var axis = new double[optimum.Problem.Size];
        axis[variable] = 1;
        if (optimum.Problem.Domain is not { IsRestricted: true } domain || !domain.Members.Contains(variable))
        {
            return axis;
        }

        double[] sizes =
            [.. optimum.Point.X.Select((x, j) => j != variable && domain.Members.Contains(j) ? Math.Max(x, Trace) : 0)];
        if (MakingRoom(domain, axis, sizes) is not { } rough)
        {
            return axis;
        }

        double[] needed = [.. sizes.Select((size, j) => size != Trace ? size : Math.Abs(rough[j]) > Moved ? 1 : 0)];
        return MakingRoom(domain, axis, needed) ?? axis;
    }

    /// <summary>The design in which a variable has moved alone to a value.</summary>
    public static double[] Design(Optimum optimum, int variable, double value)
    {
        var design = Vectors.Step(optimum.Point.X, value - optimum.Point.X[variable], Direction(optimum, variable));
        design[variable] = value;
        return design;
    }

    /// <summary>A row's slope as each variable moves alone.</summary>
    public static double[] Slopes(Optimum optimum, int row) => Replace(
        optimum, optimum.Derivatives.Jacobian.DenseRow(row), direction => optimum.Derivatives.Jacobian.RowTimes(row, direction));

    /// <summary>The second derivative as each variable moves alone, from the lower triangle of a Hessian.</summary>
    public static double[] Curvatures(Optimum optimum, SparseMatrix lower)
    {
        var diagonal = lower.Diagonal();
        return Replace(optimum, [.. diagonal], direction => Enumerable.Range(0, direction.Length).Where(j => direction[j] != 0)
            .Sum(j => direction[j] * ((2 * lower.RowTimes(j, direction)) - (diagonal[j] * direction[j]))));
    }

    /// <summary>Puts a figure for its own move in place of each fraction's figure for its axis.</summary>
    public static double[] Replace(Optimum optimum, double[] byAxis, Func<double[], double> byMove)
    {
        foreach (var j in optimum.Problem.Domain.Members)
        {
            byAxis[j] = byMove(Direction(optimum, j));
        }

        return byAxis;
    }

    /// <summary>Null if the equalities cannot be kept.</summary>
    private static double[]? MakingRoom(Domain domain, double[] axis, double[] sizes)
    {
        var (rules, roots) = (domain.Rules.Where(rule => rule.IsEquality).ToList(), Array.ConvertAll(sizes, Math.Sqrt));
        var space = new RowSpace(
            Matrix.FromRows([.. rules.Select(rule => rule.Normal.Zip(roots, (a, b) => a * b).ToArray())], axis.Length));
        double[] move = [.. space.ShortestStep([.. rules.Select(rule => -Vectors.Dot(rule.Normal, axis))])
            .Select((u, j) => axis[j] + (u * roots[j]))];
        return rules.TrueForAll(rule => Math.Abs(Vectors.Dot(rule.Normal, move)) < Moved) ? move : null;
    }
}
