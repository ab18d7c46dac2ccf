using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// Follows a set of binding limits away from a subsystem's optimum (eq. 4b), to find the facet that they make. The own
/// variables move across those limits just enough to keep them level with each other, and along them to where they are least.
/// </summary>
/// <remarks>
/// The limits need not be those of the optimum itself. The move onto them from there is then found as one more move, beside
/// those for a unit step of each given variable. A move lists the own steps, the given steps, and last the limits' level.
/// </remarks>
internal sealed class Extrapolation
{
    /// <summary>
    /// Along a direction with little curvature, no move is longer than this many scales, or this many for each given one.
    /// </summary>
    private const double LongestMove = 0.5, LongestRate = 3;

    /// <summary>Curvature below this is taken for none. A row that bends over one scale has about 1.</summary>
    private const double Flat = 1e-4;

    /// <summary>Rows that differ by less than this share would need moves far beyond any move limit to be told apart.</summary>
    private const double Dependence = 1e-5;

    /// <summary>A multiplier may be on the wrong side of 0 by this much; all together they come to 1.</summary>
    private const double Slip = 1e-6;

    /// <summary>A first guess at the binding limits is seldom wrong about more than this many.</summary>
    private const int MostReleases = 4;

    private readonly Neighbourhood around;
    private readonly ActiveSet binding;
    private readonly int[] free;
    private readonly RowSpace span;
    private readonly Matrix hessian;
    private readonly double[] onto;
    private readonly double[][] rates;

    /// <param name="around">The optimum.</param>
    /// <param name="binding">The limits, with a first guess at their multipliers.</param>
    /// <param name="isCurved">Whether second derivatives are used.</param>
    public Extrapolation(Neighbourhood around, ActiveSet binding, bool isCurved)
    {
        (this.around, this.binding) = (around, binding);
        var (own, size) = (around.OwnCount, around.Values.Length);
        free = [.. Enumerable.Range(0, own).Except(binding.Bounds.Select(bound => bound.Variable)), size];
        span = new(
            Matrix.FromRows([.. binding.Rows.Select(entry => Across(entry.Row, Math.Sign(entry.Multiplier)))], free.Length),
            Dependence);
        hessian = new(size + 1, size + 1);
        var multipliers = MultipliersAfter(new double[size + 1]);
        foreach (var (k, (row, _)) in isCurved ? binding.Rows.Index() : [])
        {
            row.AddHessianTo(hessian, multipliers[k]);
        }

        // Without curvature, the shortest move is taken.
        for (var j = 0; j < own && !isCurved; j++)
        {
            hessian[j, j] = 1;
        }

        onto = new double[size + 1];
        Array.ForEach(binding.Bounds, bound => onto[bound.Variable] = around.Room(bound.Variable, bound.Side));
        Level(onto, row => row.Value + Vectors.Dot(row.Slope, onto.AsSpan(0, size)));
        rates = new double[size - own][];
        for (var p = 0; p < rates.Length; p++)
        {
            (rates[p] = new double[size + 1])[own + p] = 1;
            Level(rates[p], row => row.Slope[own + p]);
        }

        Settle();
        hessian = isCurved ? hessian : new(size + 1, size + 1);
        FacetHessian = isCurved ? hessian.Along(Matrix.FromRows(rates, size + 1)) : null;
    }

    /// <summary>By the given variables, in scales.</summary>
    public Matrix? FacetHessian { get; }

    /// <summary>How many scales the limits meet from the optimum.</summary>
    public double Distance => Vectors.Largest(onto);

    /// <summary>
    /// Follows those of the limits whose multipliers stay positive after a step of the given variables. Null if they cannot be
    /// sorted out.
    /// </summary>
    public static Extrapolation? Held(Neighbourhood around, ActiveSet binding, bool isCurved, double[] given)
    {
        for (var releases = 0; releases <= MostReleases && binding.Rows.Length > 0; releases++)
        {
            var along = new Extrapolation(around, binding, isCurved);
            var signed = along.SignedMultipliersAfter(given);
            if (signed.Min() > -Slip)
            {
                return along;
            }

            var (loose, rows) = (Array.IndexOf(signed, signed.Min()), binding.Rows.Length);
            binding = new([.. binding.Rows.Where((_, k) => k != loose)], [.. binding.Bounds.Where((_, k) => rows + k != loose)]);
        }

        return null;
    }

    /// <summary>
    /// The multiplier of each row and then of each bound. A limit whose multiplier is negative does not bind.
    /// </summary>
    private double[] SignedMultipliersAfter(double[] given)
    {
        var move = MoveFor(given);
        var (multipliers, force) = (MultipliersAfter(move), hessian.Times(move));
        return
        [
            .. binding.Rows.Select(
                (entry, k) => multipliers[k] * Math.Sign(entry.Row.IsEquality ? multipliers[k] : entry.Multiplier)),
            .. binding.Bounds.Select(bound =>
                -bound.Side * (force[bound.Variable]
                    + binding.Rows.Select((entry, k) => multipliers[k] * entry.Row.Slope[bound.Variable]).Sum())),
        ];
    }

    /// <summary>
    /// The own step that keeps these limits after a step of the given variables, whatever other limits it breaks.
    /// </summary>
    public double[] StepFor(double[] given) => MoveFor(given)[..around.OwnCount];

    /// <param name="ceiling">What is known to be reached at the optimum, so that no estimate may be above it.</param>
    public Facet Facet(double ceiling)
    {
        var (force, multipliers) = (hessian.Times(onto), MultipliersAfter(onto));
        (Tangent, double)[] rows = [.. binding.Rows.Select((entry, k) =>
            (entry.Row,
                multipliers[k] * entry.Multiplier > 0 ? multipliers[k] : Math.CopySign(double.Epsilon, entry.Multiplier)))];
        return around.FacetOf(
            Math.Min(ceiling, onto[^1] + (Vectors.Dot(force, onto) / 2)),
            Array.ConvertAll(rates, rate => rate[^1] + Vectors.Dot(force, rate)),
            FacetHessian,
            binding with { Rows = rows });
    }

    private double[] MoveFor(double[] given) => Vectors.Step(onto, 1, Matrix.FromRows(rates, onto.Length).TransposedTimes(given));

    /// <summary>The slopes of a row less the level, by the variables that are free and by the level.</summary>
    private double[] Across(Tangent row, int sign) =>
        Array.ConvertAll(free, j => j < row.Slope.Length ? sign * row.Slope[j] : -1);

    /// <summary>Adds the shortest step that brings every row, changed by this much, to the same level.</summary>
    private void Level(double[] move, Func<Tangent, double> change) =>
        AddFree(move, 1, span.ShortestStep([.. binding.Rows.Select(entry => -Math.Sign(entry.Multiplier) * change(entry.Row))]));

    private void AddFree(double[] move, double factor, ReadOnlySpan<double> step)
    {
        for (var k = 0; k < free.Length; k++)
        {
            move[free[k]] += factor * step[k];
        }
    }

    /// <summary>The rows' least-squares multipliers after a move, with the signs of the binding set.</summary>
    private double[] MultipliersAfter(double[] move)
    {
        var force = hessian.Times(move);
        var multipliers = span.Weights(Array.ConvertAll(free, j => j == move.Length - 1 ? -1 : -force[j]));
        var total = multipliers.Sum() is > 0 and var sum ? sum : 1;
        return [.. multipliers.Select((weight, k) => Math.Sign(binding.Rows[k].Multiplier) * weight / total)];
    }

    /// <summary>Takes each move along the limits to where their level is least.</summary>
    private void Settle()
    {
        var basis = span.NullSpace();
        var along = new Matrix(basis.Rows, onto.Length);
        for (var k = 0; k < basis.Entries.Length; k++)
        {
            along[k / free.Length, free[k % free.Length]] = basis.Entries[k];
        }

        var eigen = basis.Rows == 0 ? null : SymmetricEigen.Of(hessian.Along(along));
        for (var i = 0; i < basis.Rows; i++)
        {
            var direction = along.TransposedTimes(eigen!.Vectors.Row(i));
            var push = hessian.Times(direction);
            var (slope, forces) =
                (direction[^1] + Vectors.Dot(push, onto), Array.ConvertAll(rates, rate => Vectors.Dot(push, rate)));
            var curvature = Math.Max(
                Math.Max(Math.Abs(eigen.Values[i]), Flat),
                    Math.Max(Math.Abs(slope) / LongestMove, Vectors.Largest(forces) / LongestRate));
            Vectors.AddScaled(onto, -slope / curvature, direction);
            for (var p = 0; p < rates.Length; p++)
            {
                Vectors.AddScaled(rates[p], -forces[p] / curvature, direction);
            }
        }
    }
}
