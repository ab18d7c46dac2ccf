namespace Leeway.Numerics;

internal enum SimplexOutcome
{
    Optimal,

    /// <summary>No point meets the constraints, or none beats the cutoff.</summary>
    Empty,

    /// <summary>The objective has no lower bound, or rounding kept the method from ending.</summary>
    Unresolved,
}

/// <summary>
/// Minimises <c>cᵀx</c> with bounds on x and on the rows <c>A x</c>, by the dual simplex method for bounded variables on a dense
/// tableau. The basis is kept from one solve to the next, so a change of bounds costs a few pivots. The leaving row is that of
/// steepest edge, and the entering column comes from Harris's ratio test. The data should be scaled to about 1.
/// </summary>
internal sealed class DualSimplex
{
    /// <summary>How far a bound may be missed, and how far a reduced cost may have the wrong sign.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>A smaller entry of the tableau may be nothing but rounding.</summary>
    private const double LeastPivot = 1e-9, Negligible = 1e-13;

    /// <summary>Stands in for a bound that is missing, so that every basis can be made dual feasible.</summary>
    private const double Far = 1e11;

    /// <summary>The tableau is rebuilt after this many pivots and two for each row, before its rounding can build up.</summary>
    private const int PivotsBetweenRebuilds = 200;

    private readonly Matrix rows;
    private readonly double[] costs;

    /// <summary>Each basic variable as a combination of the nonbasic ones. The rows' values are variables n and up.</summary>
    private readonly Matrix tableau;
    private readonly int[] basic;
    private readonly int[] nonbasic;
    private readonly double[] reducedCosts;
    private readonly double[] basicValues;
    private readonly double[] nonbasicValues;
    private int pivots;

    public DualSimplex(Matrix rows, double[] costs, double[] lower, double[] upper)
    {
        (this.rows, this.costs, Lower, Upper, tableau) = (rows, costs, lower, upper, rows.Copy());
        (nonbasic, basic) = ([.. Enumerable.Range(0, rows.Columns)], [.. Enumerable.Range(rows.Columns, rows.Rows)]);
        (reducedCosts, basicValues, nonbasicValues) = ([.. costs], new double[rows.Rows], new double[rows.Columns]);
        Values = new double[lower.Length];
    }

    /// <summary>The bounds of the variables and then of the rows. They may be changed between solves.</summary>
    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>The variables and then the rows, after a solve that was optimal.</summary>
    public double[] Values { get; }

    public double Objective { get; private set; }

    /// <summary>About how many multiplications have been done.</summary>
    public double Work { get; private set; }

    /// <summary>The nonbasic variables, each with what a unit rise of it adds to the objective at least.</summary>
    public IEnumerable<(int Variable, double Cost)> ReducedCosts => nonbasic.Zip(reducedCosts);

    /// <summary>The rows of the program, without their bounds.</summary>
    public Matrix Rows => rows;

    /// <summary>Each basic variable, and its slope by each nonbasic one.</summary>
    public IEnumerable<(int Variable, (int Variable, double Slope)[] Terms)> Basis(Func<int, bool> isWanted) =>
        basic.Index().Where(entry => isWanted(entry.Item))
            .Select(entry => (entry.Item, nonbasic.Zip(tableau.Row(entry.Index).ToArray()).ToArray()));

    /// <summary>A new program with the first rows of this one, the later ones that bind, and more with lower limits.</summary>
    public DualSimplex WithCuts(int kept, IReadOnlyList<(double[] Normal, double Least)> cuts)
    {
        var old = Vectors.Where(rows.Rows, i => i < kept || nonbasic.Contains(rows.Columns + i));
        int[] variables = [.. Enumerable.Range(0, rows.Columns), .. old.Select(i => rows.Columns + i)];
        return new(
            Matrix.FromRows([.. old.Select(i => rows.Row(i).ToArray()), .. cuts.Select(cut => cut.Normal)], rows.Columns), costs,
            [.. variables.Select(j => Lower[j]), .. cuts.Select(cut => cut.Least)],
            [.. variables.Select(j => Upper[j]), .. cuts.Select(_ => double.PositiveInfinity)])
        {
            Work = Work,
        };
    }

    public SimplexOutcome Solve(double cutoff)
    {
        Place();
        for (var left = 50 * Lower.Length; left > 0; left--)
        {
            if (pivots > PivotsBetweenRebuilds + (2 * basic.Length))
            {
                Rebuild();
            }

            // With a variable on a stand-in bound, the objective is a bound for the stand-in problem alone.
            Objective = Vectors.Dot(reducedCosts, nonbasicValues);
            var isFar = Vectors.Largest(nonbasicValues) == Far;
            if (Objective >= cutoff && !isFar)
            {
                return SimplexOutcome.Empty;
            }

            if (LeavingRow() is not (>= 0 and var row))
            {
                return isFar ? SimplexOutcome.Unresolved : Conclude();
            }

            var target = Math.Clamp(basicValues[row], Lower[basic[row]], Upper[basic[row]]);
            if (EnteringColumn(row, Math.Sign(target - basicValues[row])) is not (>= 0 and var column))
            {
                return isFar ? SimplexOutcome.Unresolved : SimplexOutcome.Empty;
            }

            var step = (target - basicValues[row]) / tableau[row, column];
            for (var i = 0; i < basic.Length; i++)
            {
                basicValues[i] += step * tableau[i, column];
            }

            (basicValues[row], nonbasicValues[column]) = (nonbasicValues[column] + step, target);
            Pivot(row, column);
            if (isFar)
            {
                Place();
            }
        }

        return SimplexOutcome.Unresolved;
    }

    /// <summary>Puts each nonbasic variable on the bound that its reduced cost favours, and works out the basic ones.</summary>
    private void Place()
    {
        for (var j = 0; j < nonbasic.Length; j++)
        {
            var (low, high) = (Lower[nonbasic[j]], Upper[nonbasic[j]]);
            nonbasicValues[j] = reducedCosts[j] > 10 * Tolerance ? (double.IsFinite(low) ? low : -Far)
                : reducedCosts[j] < -10 * Tolerance ? (double.IsFinite(high) ? high : Far)
                : double.IsFinite(high) && (nonbasicValues[j] >= high || !double.IsFinite(low)) ? high
                : double.IsFinite(low) ? low
                : 0;
        }

        for (var i = 0; i < basic.Length; i++)
        {
            basicValues[i] = Vectors.Dot(tableau.Row(i), nonbasicValues);
        }

        Work += tableau.Entries.Length;
    }

    private int LeavingRow()
    {
        var (best, steepest) = (-1, 0.0);
        for (var i = 0; i < basic.Length; i++)
        {
            var miss = Math.Max(Lower[basic[i]] - basicValues[i], basicValues[i] - Upper[basic[i]]);
            if (miss > Tolerance * (1 + Math.Abs(basicValues[i])))
            {
                var slope = miss * miss / (1 + Vectors.Dot(tableau.Row(i), tableau.Row(i)));
                (best, steepest) = slope > steepest ? (i, slope) : (best, steepest);
                Work += nonbasic.Length;
            }
        }

        return best;
    }

    /// <summary>Of the columns whose reduced costs reach 0 first, to within the tolerance, the one of largest pivot.</summary>
    private int EnteringColumn(int row, int sign)
    {
        var entries = tableau.Row(row);
        var (longest, best, largest) = (double.PositiveInfinity, -1, 0.0);
        for (var pass = 0; pass < 2; pass++)
        {
            for (var j = 0; j < entries.Length; j++)
            {
                var (size, rises) = (Math.Abs(entries[j]), sign * entries[j] > 0);
                var isBlocked = rises ? nonbasicValues[j] >= Upper[nonbasic[j]] : nonbasicValues[j] <= Lower[nonbasic[j]];
                if (size < LeastPivot || isBlocked)
                {
                    continue;
                }

                var cost = Math.Max(0, rises ? reducedCosts[j] : -reducedCosts[j]);
                if (pass == 0)
                {
                    longest = Math.Min(longest, (cost + Tolerance) / size);
                }
                else if (cost / size <= longest && size > largest)
                {
                    (best, largest) = (j, size);
                }
            }
        }

        Work += 16 * entries.Length;
        return best;
    }

    private void Pivot(int row, int column)
    {
        var (source, pivot) = (tableau.Row(row).ToArray(), tableau[row, column]);
        foreach (ref var entry in source.AsSpan())
        {
            entry = Math.Abs(entry) < Negligible ? 0 : -entry / pivot;
        }

        source[column] = 1 / pivot;
        for (var i = 0; i <= basic.Length; i++)
        {
            var target = i < basic.Length ? tableau.Row(i) : reducedCosts;
            var factor = target[column];
            target[column] = 0;
            if (i != row && Math.Abs(factor) > Negligible)
            {
                Vectors.AddScaled(target, factor, source);
                Work += source.Length;
            }
        }

        source.CopyTo(tableau.Row(row));
        (basic[row], nonbasic[column]) = (nonbasic[column], basic[row]);
        pivots++;
    }

    /// <summary>Reaches the same basis again from the problem's own data.</summary>
    private void Rebuild()
    {
        var isBasic = new bool[Lower.Length];
        Array.ForEach(basic, variable => isBasic[variable] = true);
        Record();
        rows.Entries.CopyTo(tableau.Entries, 0);
        costs.CopyTo(reducedCosts, 0);
        Enumerable.Range(0, nonbasic.Length).ToArray().CopyTo(nonbasic, 0);
        Enumerable.Range(nonbasic.Length, basic.Length).ToArray().CopyTo(basic, 0);
        for (var j = 0; j < nonbasic.Length; j++)
        {
            var (row, largest) = (-1, LeastPivot);
            for (var i = 0; i < basic.Length && isBasic[j]; i++)
            {
                (row, largest) = !isBasic[basic[i]] && Math.Abs(tableau[i, j]) > largest
                    ? (i, Math.Abs(tableau[i, j]))
                    : (row, largest);
            }

            if (row >= 0)
            {
                Pivot(row, j);
            }

            nonbasicValues[j] = Values[nonbasic[j]];
        }

        pivots = 0;
        Place();
    }

    private SimplexOutcome Conclude()
    {
        Record();
        Objective = Vectors.Dot(costs, Values);
        return SimplexOutcome.Optimal;
    }

    private void Record()
    {
        for (var i = 0; i < basic.Length; i++)
        {
            Values[basic[i]] = basicValues[i];
        }

        for (var j = 0; j < nonbasic.Length; j++)
        {
            Values[nonbasic[j]] = nonbasicValues[j];
        }
    }
}
