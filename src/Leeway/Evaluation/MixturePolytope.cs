using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>The designs that keep every mixture's sum and the linear rules on its fractions.</summary>
internal sealed class MixturePolytope : Domain
{
    /// <summary>A rule that is missed by this little holds, to rounding.</summary>
    private const double Rounding = 2e-15;

    /// <summary>A direction needs this much room, in fractions, to carry a difference.</summary>
    private const double LeastRoom = 1e-4;

    /// <summary>A design that is off by less than this is mended without moving any fraction off its bound.</summary>
    private const double Slip = 1e-9;

    private readonly Polytope region;
    private readonly int[] members;
    private double[]? centre;

    private MixturePolytope(Polytope region, int[] members, int[] rows, int size, Func<int, bool> isSum)
    {
        (this.region, this.members, Rows) = (region, members, rows);
        Rules = [.. rows.Select((row, k) =>
        {
            var normal = new double[size];
            foreach (var (i, j) in members.Index())
            {
                normal[j] = region.Normals[k, i];
            }

            return new Rule(row, normal, region.Limits[k], region.IsEquality[k], isSum(row));
        })];
    }

    public override int[] Rows { get; }

    public override IReadOnlyList<Rule> Rules { get; }

    public override IReadOnlyList<int> Members => members;

    /// <summary>The whole box of bounds if there is no mixture.</summary>
    /// <exception cref="ProblemException">No design keeps the rules.</exception>
    public static Domain Of(CompiledProblem problem, FreeVariables free)
    {
        if (problem.Mixtures.Count == 0)
        {
            return Whole;
        }

        var (rows, slopes, values) = LinearRules.Find(problem, free.Inputs(free.Start));
        int[] members = [.. Enumerable.Range(0, free.Columns.Length)
            .Where(j => slopes.Any(slope => slope[free.Columns[j]] != 0))];
        var normals = Matrix.FromRows(
            [.. slopes.Select(slope => Array.ConvertAll(members, j => slope[free.Columns[j]]))], members.Length);
        var limits = Vectors.Step(normals.Times(Pick(free.Start, members)), -1, values);
        for (var k = 0; k < rows.Length; k++)
        {
            var length = Vectors.Norm(normals.Row(k)) is > 0 and var norm ? norm : 1;
            Vectors.Scale(normals.Row(k), 1 / length);
            limits[k] /= length;
        }

        bool[] isEquality = [.. rows.Select(row => problem.Sides[row - 1].Relation == Relation.EqualTo)];
        var region = new Polytope(normals, limits, isEquality, Pick(free.Lower, members), Pick(free.Upper, members));
        bool IsSum(int row) => problem.IsSum(problem.Sides[row - 1].Constraint);
        var polytope = new MixturePolytope(
            region with { Slack = Vectors.Filled(rows.Length, Rounding) }, members, rows, free.Columns.Length, IsSum);
        return polytope.Nearest(Pick(free.Start, members)) is null
            ? throw new ProblemException(
                Place.Of("mixtures", problem.Mixtures[0].Name),
                "no fractions add up to 1 within their bounds and the linear rules on them")
            : polytope;
    }

    public override void Admit(double[] design)
    {
        var x = Pick(design, members);
        var miss = Rules.Max(rule => rule.IsEquality ? Math.Abs(rule.Excess(design)) : rule.Excess(design));
        var inside = miss <= Rounding ? x : (miss < Slip ? Nearest(x, keepsBounds: true) : null) ?? Nearest(x) ?? Centre;
        foreach (var (k, value) in inside.Index())
        {
            design[members[k]] = Math.Clamp(value, region.Lower[k], region.Upper[k]);
        }
    }

    public override double Room(double[] design, double[] change) => region.Reach(Pick(design, members), Pick(change, members));

    /// <summary>
    /// Directions, in scales, that span the region, as in the simplex method: the members with the most room make up for
    /// each of the others in turn, so a fraction at 0 can rise, and a rule at its limit can be left.
    /// </summary>
    public override Matrix Directions(double[] design, double[] scales)
    {
        var x = Pick(design, members);
        var slacks = Vectors.Step(region.Limits, -1, region.Normals.Times(x));
        var units = Matrix.Identity(slacks.Length).RowList();
        var columns = region.Normals.Transposed().RowList()
            .Select((entries, k) => (Member: k, Entries: entries, Room: Math.Min(x[k] - region.Lower[k], region.Upper[k] - x[k])))
            .Concat(units.Select((entries, k) => (Member: -1, Entries: entries, Room: slacks[k]))
                .Where((_, k) => !region.IsEquality[k]))
            .OrderByDescending(column => column.Room).ToList();
        var basis = new RowSpace(Matrix.FromRows([.. columns.Select(column => column.Entries)], slacks.Length));
        var directions = Matrix.Identity(design.Length).RowList().Where((_, j) => !members.Contains(j)).ToList();
        foreach (var entering in Enumerable.Range(0, columns.Count).Except(basis.Independent))
        {
            var (shares, change) = (basis.Weights(columns[entering].Entries), new double[x.Length]);
            shares[entering] = -1;
            foreach (var (column, share) in columns.Zip(shares)
                .Where(pair => pair.First.Member >= 0 && Math.Abs(pair.Second) > Rounding))
            {
                change[column.Member] = -share;
            }

            var direction = new double[design.Length];
            foreach (var (k, share) in Unblocked(x, change).Index())
            {
                direction[members[k]] = share / scales[members[k]];
            }

            Vectors.Scale(direction, 1 / Vectors.Largest(direction));
            directions.Add(direction);
        }

        return Matrix.FromRows(directions, design.Length);
    }

    /// <summary>A point well inside: the mean of the points that are furthest along each axis.</summary>
    private double[] Centre => centre ??= Matrix.FromRows(
        [.. Matrix.Identity(members.Length).RowList().SelectMany(axis => (double[][])[axis, Vectors.Step(axis, -2, axis)])
            .Select(axis => Nearest(Vectors.Step(axis, 9, axis)) ?? axis)],
        members.Length).TransposedTimes(Vectors.Filled(2 * members.Length, 0.5 / members.Length));

    private static double[] Pick(double[] values, int[] indices) => Array.ConvertAll(indices, j => values[j]);

    /// <summary>
    /// At a corner where more limits meet than are needed, an edge may be blocked both ways. It is tilted inward.
    /// </summary>
    private double[] Unblocked(double[] x, double[] change)
    {
        var room = Math.Max(region.Reach(x, change), region.Reach(x, Vectors.Step(change, -2, change)));
        if (room >= LeastRoom)
        {
            return change;
        }

        var beside = Vectors.Step(Centre, Math.Min(1, region.Reach(Centre, change)) / 2, change);
        return Vectors.Step(beside, -1, x) is var tilted && Vectors.Largest(tilted) > LeastRoom * LeastRoom ? tilted : change;
    }

    private double[]? Nearest(double[] x, bool keepsBounds = false)
    {
        var (lower, upper) = (Vectors.Step(region.Lower, -1, x), Vectors.Step(region.Upper, -1, x));
        foreach (var k in Enumerable.Range(0, x.Length).Where(k => keepsBounds && (lower[k] == 0 || upper[k] == 0)))
        {
            lower[k] = upper[k] = 0;
        }

        var limits = Vectors.Step(region.Limits, -1, region.Normals.Times(x));
        var around = region with { Limits = limits, Lower = lower, Upper = upper };
        return around.Nearest() is { } move ? Vectors.Step(x, 1, move) : null;
    }
}
