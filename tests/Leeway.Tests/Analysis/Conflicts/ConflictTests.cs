using CsCheck;
using Leeway.Tests.Analysis.Readjusted;
using static System.FormattableString;

namespace Leeway.Tests.Analysis.Conflicts;

public class ConflictTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Each_member_gives_by_the_gap_and_bystanders_are_left_out(bool isBlackBox)
    {
        // The line x + y = 3 is 3 / sqrt(2) from the origin, and the unit disc reaches x + y = sqrt(2).
        var conflict = Disc(isBlackBox).Solve().Conflict;

        Assert.NotNull(conflict);
        Assert.True(conflict.Verified);
        Assert.Equal(["disc", "line"], conflict.Constraints.Keys);
        Assert.Equal(3.5, conflict.Constraints["disc"] ?? 0, 1e-4);
        Assert.Equal(Math.Sqrt(2) - 3, conflict.Constraints["line"] ?? 0, 1e-4);
        Assert.Empty(conflict.Bounds);
    }

    [Fact]
    public void Only_the_bounds_that_take_part_are_named()
    {
        var problem = new Problem();
        problem.Variable("x", 0, max: 1);
        problem.Variable("y", 2, enabled: false);
        problem.Variable("z", 0, min: 0);
        problem.Minimize("z");
        problem.Require("sum", "5 <= 2 * x + y <= 7");

        var conflict = problem.Solve().Conflict;

        Assert.NotNull(conflict);
        Assert.Equal(-1, conflict.Constraints["sum"] ?? 0, 1e-7);
        Assert.Equal([("x", BoundSide.Max), ("y", BoundSide.Held)], conflict.Bounds.Select(pair => (pair.Key, pair.Value.Side)));
        Assert.Equal(0.5, conflict.Bounds["x"].Give ?? 0, 1e-7);
    }

    [Fact]
    public void A_mixtures_rule_is_named_and_its_sum_is_not()
    {
        var problem = new Problem();
        problem.Mixture("blend", problem.Variable("a", 0.3), problem.Variable("b", 0.3), problem.Variable("c", 0.4));
        problem.Require("rule", "c >= 0.4");
        problem.Require("product", "a * b >= 0.1");

        var conflict = problem.Solve().Conflict;

        // At best a = b = 0.3, and the product's slope in the rule's limit is -0.3.
        Assert.NotNull(conflict);
        Assert.Equal(["product", "rule"], conflict.Constraints.Keys);
        Assert.Equal(-0.01, conflict.Constraints["product"] ?? 0, 1e-7);
        Assert.Equal(-0.01 / 0.3, conflict.Constraints["rule"] ?? 0, 1e-5);
    }

    [Fact]
    public void Random_half_planes_give_a_conflict_with_none_to_spare()
    {
        var conflicts = 0;
        Gen.Select(Gen.Int[0, 35], Gen.Int[-13, 4]).Array[6].ForAll(40, drawn =>
        {
            // The offsets keep any two edges from being parallel, and any three from meeting.
            var planes =
                drawn.Select((pair, k) => (Angle: (pair.Item1 + (k / 7.0)) * Math.Tau / 36, Limit: (pair.Item2 + 0.37) / 5))
                .Select(plane => (A: Math.Cos(plane.Angle), B: Math.Sin(plane.Angle), plane.Limit)).ToArray();
            var result =
                Stated.Written("x^2 + y^2", [1, 1], [.. planes.Select(p => Invariant($"{p.A} * x + {p.B} * y <= {p.Limit}"))])
                .Solve(new() { Depth = Depth.None });

            Assert.Equal(CanHold(planes), result.Conflict is null);
            if (result.Conflict is { } conflict)
            {
                Interlocked.Increment(ref conflicts);
                var members = conflict.Constraints.Keys.Select(name => planes[name[1] - '1']).ToArray();
                Assert.False(CanHold(members));
                foreach (var (member, give) in members.Zip(conflict.Constraints.Values))
                {
                    bool HoldsAfter(double share) =>
                        CanHold([.. members.Select(p => p == member ? p with { Limit = p.Limit + (share * give ?? 0) } : p)]);
                    Assert.True(HoldsAfter(1.001) && !HoldsAfter(0.999));
                }
            }
        });

        Assert.InRange(conflicts, 15, 40);
    }

    [Theory]
    [InlineData(80, true)]
    [InlineData(400, false)]
    public void One_of_many_misses_is_singled_out_unless_the_problem_is_large(int size, bool isVerified)
    {
        var problem = new Problem();
        problem.VariableArray("x", new double[size], max: 1);
        problem.Minimize("x[1]^2");
        foreach (var i in Enumerable.Range(1, size - 1))
        {
            problem.Require(Invariant($"c{i}"), Invariant($"x[{i}] + x[{i + 1}] >= 3"));
        }

        var conflict = problem.Solve().Conflict;

        Assert.Equal((isVerified, isVerified ? 1 : size - 1), (conflict?.Verified, conflict?.Constraints.Count));
    }

    [Fact]
    public void A_budget_leaves_the_conflict_unverified()
    {
        var searched = Disc(isBlackBox: true).Solve().Evaluations.Search;

        var result = Disc(isBlackBox: true).Solve(new() { MaxEvaluations = searched + 1 });

        Assert.InRange(result.Evaluations.Analysis, 0, 1);
        Assert.False(result.Conflict?.Verified);
        Assert.Contains(result.Notes, note => note.Contains("not verified", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("y - x + z^2", "x + y <= 3", "x 1, y -1")]
    [InlineData("y + (x - 2)^2 + z^2", "x <= 5", "y -1")]
    public void An_unbounded_problem_names_what_runs_away(string objective, string rule, string expected)
    {
        var result = Stated.Written(objective, [1, 1, 1], rule).Solve();

        Assert.Equal(Status.Unbounded, result.Status);
        Assert.Equal(expected, string.Join(", ", result.Runaways.Select(pair => Invariant($"{pair.Key} {pair.Value}"))));
    }

    /// <summary>Half planes with no parallel edges share a point only if they share a crossing of two edges.</summary>
    private static bool CanHold((double A, double B, double Limit)[] planes) => planes.Length < 3 || (
        from p in planes
        from q in planes
        where p != q
        let cross = (p.A * q.B) - (p.B * q.A)
        select (X: ((p.Limit * q.B) - (p.B * q.Limit)) / cross, Y: ((p.A * q.Limit) - (p.Limit * q.A)) / cross))
        .Any(point => planes.All(plane => (plane.A * point.X) + (plane.B * point.Y) <= plane.Limit + 1e-9));

    private static Problem Disc(bool isBlackBox)
    {
        var problem = new Problem();
        var (x, y) = (problem.Variable("x", 0.5), problem.Variable("y", 0.1));
        problem.Minimize("x");
        problem.Require("bystander", "x - y <= 10");
        if (isBlackBox)
        {
            problem.Require("disc", design => (design[x] * design[x]) + (design[y] * design[y]), atMost: 1);
        }
        else
        {
            problem.Require("disc", "x^2 + y^2 <= 1");
        }

        problem.Require("line", "x + y >= 3");
        return problem;
    }
}
