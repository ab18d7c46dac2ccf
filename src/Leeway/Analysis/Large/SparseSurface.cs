using Leeway.Analysis.Ranges;
using Leeway.Numerics;
using Leeway.Numerics.Sparse;

namespace Leeway.Analysis.Large;

/// <summary>
/// The surface of the active constraints and bounds, with the Lagrangian's curvature in it, as sparse factors. Forces and
/// moves are in the given unit of each variable, and curvature is counted in twice the loss, so 1 spends it in one unit.
/// </summary>
internal sealed class SparseSurface : ISurface
{
    /// <summary>The rows give this much, so that dependent ones do not make the matrix singular.</summary>
    private const double Regularisation = 1e-14;

    /// <summary>A move keeps the surface if it crosses no row by more than this share of its length.</summary>
    private const double Leak = 1e-6;

    /// <summary>Curvature is added so that a level direction is not singular: at first this much, and at most that.</summary>
    private const double LeastShift = 1e-14, MostShift = 1e-6;

    private readonly double[] units;
    private readonly SparseMatrix normals;
    private readonly SparseMatrix hessian;
    private readonly SaddleSystem system;
    private bool? isFactoredWithCurvature;

    public SparseSurface(Acceptance acceptance, double[] units, double loss)
    {
        var optimum = acceptance.Optimum;
        this.units = [.. units.Select((unit, j) => optimum.AtBound[j] == 0 ? unit : 0)];
        var (jacobian, rows, lengths) = (optimum.Derivatives.Jacobian, new List<int>(), new List<double>());
        var (starts, columns, entries) = (new List<int> { 0 }, new List<int>(), new List<double>());
        foreach (var row in Vectors.Where(jacobian.Rows, row => row > 0 && acceptance.IsActive(row)))
        {
            var span = jacobian.RowStarts[row]..jacobian.RowStarts[row + 1];
            double[] normal = [.. jacobian.Columns[span].Zip(jacobian.Entries[span], (j, slope) => slope * this.units[j])];
            if (Vectors.Norm(normal) is > 0 and var length)
            {
                Vectors.Scale(normal, 1 / length);
                columns.AddRange(jacobian.Columns.AsSpan(span));
                entries.AddRange(normal);
                starts.Add(columns.Count);
                rows.Add(row);
                lengths.Add(length);
            }
        }

        (Rows, Lengths, Independent) = ([.. rows], [.. lengths], [.. Enumerable.Range(0, rows.Count)]);
        normals = new(units.Length, [.. starts], [.. columns], [.. entries]);
        hessian = optimum.Problem.Hessian(optimum.Point, optimum.Multipliers).Scaled(this.units, 1 / (2 * loss));
        system = new(hessian, normals, Array.ConvertAll(Rows, _ => true), optimum.Problem.ThrowIfCancelled);
        while (Shift <= MostShift && !Factor(withCurvature: true))
        {
            (Shift, isFactoredWithCurvature) = (100 * Shift, null);
        }
    }

    public int[] Rows { get; }

    public double[] Lengths { get; }

    /// <summary>All of them: those that depend on others are met in the sense of least squares.</summary>
    public IReadOnlyList<int> Independent { get; }

    public int Size => units.Length;

    /// <summary>The curvature that was added. Less than a few times this cannot be told from none.</summary>
    public double Shift { get; } = LeastShift;

    /// <summary>Whether the Lagrangian is level or curves up in every direction within the surface.</summary>
    public bool CurvesUp => Shift <= MostShift;

    /// <summary>The move within the surface at which the curvature balances a force. Null if there is none to speak of.</summary>
    public double[]? NewtonStep(ReadOnlySpan<double> force)
    {
        var unknowns = new double[Size + Rows.Length];
        for (var j = 0; j < Size; j++)
        {
            unknowns[j] = units[j] == 0 ? 0 : force[j];
        }

        Factor(withCurvature: true);
        system.Solve(unknowns);
        var (move, length) = (unknowns[..Size], Vectors.Norm(unknowns.AsSpan(0, Size)));
        return length > 0 && Enumerable.Range(0, Rows.Length).All(i => Math.Abs(normals.RowTimes(i, move)) <= Leak * length)
            ? move
            : null;
    }

    public double CurvatureAlong(double[] move) => hessian.Quadratic(move);

    /// <summary>A move in the user's units.</summary>
    public double[] Expand(ReadOnlySpan<double> move) => [.. move[..Size].ToArray().Zip(units, (part, unit) => part * unit)];

    public double[] Across(double[] distances)
    {
        double[] unknowns = [.. new double[Size], .. distances];
        if (Vectors.Largest(distances) > 0 && Factor(withCurvature: false))
        {
            system.Solve(unknowns);
        }

        return Expand(unknowns);
    }

    private bool Factor(bool withCurvature)
    {
        if (isFactoredWithCurvature == withCurvature)
        {
            return true;
        }

        isFactoredWithCurvature = withCurvature;
        double[] diagonal =
            [.. units.Select(unit => withCurvature && unit > 0 ? Shift : 1), .. Vectors.Filled(Rows.Length, -Regularisation)];
        return system.Factor(withCurvature ? hessian.Entries : new double[hessian.Entries.Length], normals.Entries, diagonal);
    }
}
