using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// Foresees from a subsystem's tangents how it would answer other given values: with the shortest step of its own variables
/// that keeps the tangents, or else with the one that comes nearest to them, and the limits that then stop it.
/// </summary>
/// <param name="around">The subsystem's optimum.</param>
/// <param name="rows">Its tangents there, and its children's facets.</param>
/// <param name="isCurved">Whether they have second derivatives.</param>
internal sealed class ResponsePredictor(Neighbourhood around, List<Tangent> rows, bool isCurved)
{
    /// <summary>
    /// The first proximal weight is the curvature of a row that bends over one scale, so that no small slope is trusted far.
    /// </summary>
    private const double FirstStiffness = 1;

    /// <summary>
    /// Later ones are the curvature of the limits that were met, and this much, shared among the variables.
    /// </summary>
    private const double LeastStiffness = 0.05, StraightStiffness = 0.3;

    /// <summary>A parent has move limits, and has only this share of the weight, so that its tries can reach them.</summary>
    private const double ParentShare = 0.25;

    /// <summary>Each try starts from the last, and they settle on the binding limits as Newton's method does.</summary>
    private const int MostTries = 4;

    /// <summary>A foreseen violation below this is rounding.</summary>
    private const double Negligible = 1e-11;

    private readonly int own = around.OwnCount;

    private readonly (Tangent Row, int Sign)[] sides =
        [.. rows.Select(row => (row, 1)), .. rows.Where(row => row.IsEquality).Select(row => (row, -1))];

    /// <param name="given">The step of the given variables, in scales.</param>
    public (double[] Step, ActiveSet? Binding) For(double[] given)
    {
        var (step, stiffness, binding) = (new double[own], Vectors.Filled(own, FirstStiffness), (ActiveSet?)null);
        for (var tries = 1; tries <= MostTries; tries++)
        {
            (step, binding) = Nearest([.. step, .. given], stiffness);
            if (binding is null && (tries > 1 || !isCurved))
            {
                break;
            }

            stiffness = binding is null ? stiffness : StiffnessOf(binding);
        }

        // A childless subsystem's step is only the start of its next search. A parent's is what its children are given.
        if (binding is null || around.Node.Children.Length == 0 || !isCurved)
        {
            return (step, binding);
        }

        double[] along = [.. new Extrapolation(around, binding, isCurved).StepFor(given)
            .Select((move, j) => Math.Clamp(move, around.Room(j, -1), around.Room(j, 1)))];
        return (Worst([.. along, .. given]) < Worst([.. step, .. given]) ? along : step, binding);
    }

    private double Worst(double[] step) => rows.Max(row => row.ExcessAfter(step));

    /// <summary>For each own variable, the curvature of the weighted limits, where they curve up.</summary>
    private double[] StiffnessOf(ActiveSet binding)
    {
        var hessian = new Matrix(around.Values.Length, around.Values.Length);
        Array.ForEach(binding.Rows, entry => entry.Row.AddHessianTo(hessian, entry.Multiplier));
        var least = (isCurved ? LeastStiffness : StraightStiffness) / Math.Max(1, own);
        var share = binding.Rows.Any(entry => entry.Row.Facet is not null) ? ParentShare : 1;
        return [.. Enumerable.Range(0, own).Select(j => least + (share * Math.Max(0, hessian[j, j])))];
    }

    /// <summary>One try, on the tangents as they are after a step. The last unknown is the violation that is left.</summary>
    private (double[] Step, ActiveSet? Binding) Nearest(double[] from, double[] stiffness)
    {
        var (normals, limits) = (new Matrix(sides.Length, own + 1), new double[sides.Length]);
        foreach (var (k, (row, sign)) in sides.Index())
        {
            var (value, slope) = row.After(from);
            Vectors.AddScaled(normals.Row(k)[..own], sign, slope.AsSpan(0, own));
            (normals[k, own], limits[k]) = (-1, -sign * value);
        }

        var (hessian, gradient, variables) = (new Matrix(own + 1, own + 1), new double[own + 1], Enumerable.Range(0, own));
        for (var j = 0; j <= own; j++)
        {
            hessian[j, j] = j < own ? stiffness[j] : LeastStiffness;
        }

        gradient[own] = 1;
        var region = new Polytope(
            normals, limits, new bool[sides.Length],
            [.. variables.Select(j => around.Room(j, -1) - from[j]), 0],
            [.. variables.Select(j => around.Room(j, 1) - from[j]), double.PositiveInfinity]);
        if (Cholesky.Of(hessian) is not { } factors
            || QuadraticProgram.Solve(factors, gradient, region) is not var (move, weights, pushes))
        {
            return (from[..own], null);
        }

        return (Vectors.Step(from.AsSpan(0, own), 1, move.AsSpan(0, own)), move[own] <= Negligible ? null : new ActiveSet(
            [.. sides.Select((side, k) => (side.Row, Multiplier: side.Sign * weights[k])).Where(entry => entry.Multiplier != 0)
                .OrderByDescending(entry => Math.Abs(entry.Multiplier))],
            [.. variables.Where(j => pushes[j] != 0).Select(j => (j, Math.Sign(pushes[j])))]));
    }
}
