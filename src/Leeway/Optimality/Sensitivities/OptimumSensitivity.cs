using Leeway.Numerics;

namespace Leeway.Optimality.Sensitivities;

/// <summary>A change of the binding set, after a parameter has changed by this much.</summary>
internal sealed record Switch(double Distance, Restraint Limit, bool Binds);

/// <summary>How the best design follows one parameter.</summary>
/// <param name="Variables">Each variable's derivative, in the user's units; NaN where it is not determined.</param>
/// <param name="Down">The first change of the binding set as the parameter falls, if one is in sight.</param>
/// <param name="Up">The same as it rises.</param>
/// <param name="Jumps">Whether any change of the parameter tips the design along a direction with no curvature.</param>
internal sealed record Drift(double[] Variables, Switch? Down, Switch? Up, bool Jumps);

/// <summary>
/// The optimum sensitivity operator: derivatives of an optimum by quantities that were held, from the optimality
/// conditions alone. The objective's derivative is the Lagrangian's, and needs only slopes. The design moves across the
/// binding limits just enough to keep them, and along them until the Lagrangian's slopes balance again.
/// </summary>
/// <param name="optimum">The optimum.</param>
/// <param name="byParameter">Each row's slope in each parameter, at the optimum.</param>
internal sealed class OptimumSensitivity(Optimum optimum, SparseMatrix byParameter)
{
    /// <summary>A scaled rate below this is rounding, or for a model the error of its differences.</summary>
    private const double ExactRate = 1e-7, MeasuredRate = 1e-4;

    /// <summary>The multipliers are not exact, so curvatures that should cancel leave this share of the largest behind.</summary>
    private const double Cancellation = 1e-10;

    /// <summary>A variable with more than this share in a flat direction is not determined.</summary>
    private const double FlatShare = 1e-3;

    private double LeastRate => optimum.Problem.HasExactDerivatives ? ExactRate : MeasuredRate;

    /// <summary>
    /// A change of the binding set within this share of a parameter cannot be told from one at the optimum itself.
    /// </summary>
    private double Imminent => 10 * LeastRate;

    /// <summary>The derivative of the best value of row 0 by each parameter. It costs no second derivatives.</summary>
    public double[] Objective() => byParameter.TransposedTimes(optimum.Multipliers);

    /// <summary>About how many evaluations <see cref="Design"/> takes.</summary>
    public int Cost(BindingSet binding, ProjectedHessian hessian)
    {
        var (free, count) = (binding.Local.Size - binding.Members.Length, byParameter.ColumnCount);
        var loose = binding.Members.Count(limit => !binding.IsEquality(limit));
        return hessian.PairCost * ((free * (free + 3) / 2) + (count * (free + loose + 2)) + loose);
    }

    /// <summary>How the design follows each parameter; null for one whose second derivatives could not be found.</summary>
    /// <param name="binding">The limits to keep.</param>
    /// <param name="hessian">Second derivatives by the variables, then the parameters.</param>
    /// <param name="sizes">The scale of each parameter.</param>
    public Drift?[] Design(BindingSet binding, ProjectedHessian hessian, double[] sizes)
    {
        var basis = binding.Span.NullSpace();
        double[][] along = [.. Enumerable.Range(0, basis.Rows).Select(i => Widen(basis.Row(i)))];
        var reduced = hessian.Between(along, along);
        if (!Vectors.AreFinite(reduced.Entries))
        {
            return new Drift?[sizes.Length];
        }

        var slopes = byParameter.ToDense().Transposed();
        double[][] rates =
            [.. sizes.Select((size, p) => binding.Local.RowSizes.Select((row, k) => slopes[p, k + 1] * size / row).ToArray())];
        double[][] moves =
            [.. rates.Select((rate, p) => Widen(binding.Step(limit => limit.IsBound ? 0 : -rate[limit.Index - 1]), p))];
        var forces = hessian.Between(moves, along);
        var eigen = SymmetricEigen.Of(reduced);
        var floor = Math.Max(hessian.Floor, Cancellation * Vectors.Largest(eigen.Values));
        var (isLoose, jumps) = (new bool[basis.Columns], new bool[sizes.Length]);
        for (var i = 0; i < basis.Rows; i++)
        {
            var (direction, isFlat) = (basis.TransposedTimes(eigen.Vectors.Row(i)), eigen.Values[i] <= floor);
            isLoose = [.. isLoose.Select((was, j) => was || (isFlat && Math.Abs(direction[j]) > FlatShare))];
            for (var p = 0; p < sizes.Length; p++)
            {
                var force = Vectors.Dot(forces.Row(p), eigen.Vectors.Row(i));
                jumps[p] |= isFlat && Math.Abs(force) > Math.Max(10 * floor, LeastRate * binding.Local.Steepness);
                Vectors.AddScaled(moves[p].AsSpan(0, basis.Columns), isFlat ? 0 : -force / eigen.Values[i], direction);
            }
        }

        return [.. moves.Select((move, p) => !Vectors.AreFinite(move) ? null : Describe(move, p))];

        Drift Describe(double[] move, int p)
        {
            var step = move[..basis.Columns];
            var switches = Arrivals(binding, step, rates[p]).Concat(Releases(binding, hessian, move))
                .OrderBy(found => Math.Abs(found.Distance))
                .Select(found => found with { Distance = found.Distance * (Math.Abs(found.Distance) < Imminent ? 0 : sizes[p]) })
                .ToList();
            var rounding = 1e3 * Vectors.Epsilon * Vectors.Norm(move);
            return new(
                [.. step.Select((entry, j) => isLoose[j] ? double.NaN
                    : Math.Abs(entry) <= rounding ? 0 : entry * optimum.Scales[j] / sizes[p])],
                switches.Find(found => double.IsNegative(found.Distance)),
                switches.Find(found => !double.IsNegative(found.Distance)),
                jumps[p]);
        }
    }

    /// <summary>Where the tangents of the other limits are reached. The sign of a distance of 0 gives its side.</summary>
    private IEnumerable<Switch> Arrivals(BindingSet binding, double[] step, double[] rates)
    {
        var (local, least, members) = (binding.Local, LeastRate * Math.Max(1, Vectors.Norm(step)), binding.Members.ToHashSet());
        var (changes, room) =
            (Vectors.Step(rates, 1, local.Normals.Times(step)), local.Region(local.Values, double.PositiveInfinity));
        foreach (var (k, rate) in changes.Index()
            .Where(entry => Math.Abs(entry.Item) > least && !members.Contains(new(entry.Index + 1))))
        {
            yield return new(
                (optimum.IsActive[k + 1] || local.IsEquality[k] ? 0 : -local.Values[k]) / rate, new(k + 1), Binds: true);
            if (local.IsEquality[k])
            {
                yield return new(0 / -rate, new(k + 1), Binds: true);
            }
        }

        foreach (var (j, rate) in step.Index().Where(entry => Math.Abs(entry.Item) > least))
        {
            (int Side, double Gap)[] ends = [(-1, room.Lower[j]), (1, room.Upper[j])];
            foreach (var (side, gap) in ends.Where(end => double.IsFinite(end.Gap)))
            {
                yield return new((optimum.AtBound[j] == side ? 0 : Math.Abs(gap)) / (side * rate), new(j, side), Binds: true);
            }
        }
    }

    /// <summary>Where the multipliers of the binding inequalities fall to 0.</summary>
    private IEnumerable<Switch> Releases(BindingSet binding, ProjectedHessian hessian, double[] move)
    {
        Restraint[] limits = [.. binding.Members.Where(limit => !binding.IsEquality(limit))];
        var falls =
            hessian.Between([move], [.. limits.Select(limit => Widen(binding.Step(other => other == limit ? 1 : 0)))]).Entries;
        return limits.Index()
            .Where(entry => Math.Abs(falls[entry.Index]) > Math.Max(hessian.Floor, LeastRate * binding.Push(entry.Item)))
            .Select(entry => new Switch(binding.Push(entry.Item) / falls[entry.Index], entry.Item, Binds: false));
    }

    /// <summary>A step of the variables, with a unit step of one parameter or of none.</summary>
    private double[] Widen(ReadOnlySpan<double> step, int parameter = -1) =>
        [.. step, .. Enumerable.Range(0, byParameter.ColumnCount).Select(p => p == parameter ? 1.0 : 0)];
}
