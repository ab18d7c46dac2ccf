using CsCheck;
using Leeway.Aerospace.Frames;

namespace Leeway.Aerospace.Tests.Frames;

public class PlaneFrameTests
{
    private const double E = 200, A = 30, I = 70, L = 10, W = 3;

    private static readonly FrameNode[] GableNodes =
        [new("A", 0, 0, Restraints.Clamped), new("B", 1, 4), new("C", 5, 6), new("D", 9, 4), new("F", 9, 0, Restraints.Pinned)];

    private static readonly FrameMember[] GableMembers =
    [
        new("m1", "A", "B", E, 3, 2), new("m2", "B", "C", E, 4, 1, Hinges.To), new("m3", "D", "C", E, 2, 3),
        new("m4", "D", "F", E, 5, 2, Hinges.From), new("m5", "B", "D", E, 1, 1, Hinges.Both),
    ];

    private static readonly FrameLoad[] GableLoads = [new("w", "B", 2, -1, 3), new("w", "m2", 0.5, -2), new("s", "m4", 1, 1)];

    [Theory]
    [InlineData(0, 1)]
    [InlineData(2.2, 7)]
    [InlineData(0.4, 2000)]
    public void A_cantilever_at_any_angle_bends_and_stretches_as_in_the_tables(double angle, int pieces)
    {
        var (sin, cos) = Math.SinCos(angle);
        var tip = $"n{pieces}";
        var found = new PlaneFrame(
            Enumerable.Range(0, pieces + 1).Select(k =>
                new FrameNode(
                    $"n{k}", cos * L * k / pieces, sin * L * k / pieces, k == 0 ? Restraints.Clamped : Restraints.None)),
            Enumerable.Range(0, pieces).Select(k => new FrameMember($"m{k}", $"n{k}", $"n{k + 1}", E, A, I)),
            [new("bend", tip, -sin * W, cos * W), new("pull", tip, cos * W, sin * W)]).Analyse();

        Near(W * L * L * L / (3 * E * I), cos * found[$"bend.{tip}.dy"] - sin * found[$"bend.{tip}.dx"]);
        Near(W * L * L / (2 * E * I), found[$"bend.{tip}.rotation"]);
        Near(-W * L, found["bend.n0.reaction_moment"]);
        Near(W * L / (E * A), cos * found[$"pull.{tip}.dx"] + sin * found[$"pull.{tip}.dy"]);
        Near(W, found["pull.m0.axial_from"]);
    }

    [Theory]
    [InlineData(Restraints.Clamped, Restraints.Clamped, Hinges.None, -1.0 / 12, 1.0 / 24, 0.5)]
    [InlineData(Restraints.Clamped, Restraints.Y, Hinges.None, -1.0 / 8, 1.0 / 16, 5.0 / 8)]
    [InlineData(Restraints.Clamped, Restraints.Clamped, Hinges.To, -1.0 / 8, 1.0 / 16, 5.0 / 8)]
    [InlineData(Restraints.Clamped, Restraints.Clamped, Hinges.From, 0, 1.0 / 16, 3.0 / 8)]
    [InlineData(Restraints.Pinned, Restraints.Y, Hinges.None, 0, 1.0 / 8, 0.5)]
    [InlineData(Restraints.Clamped, Restraints.None, Hinges.None, -0.5, -1.0 / 8, 1)]
    public void An_evenly_loaded_span_has_its_tabulated_moments(
        Restraints left, Restraints right, Hinges hinges, double end, double middle, double reaction)
    {
        var found = new PlaneFrame(
            [new("A", 0, 0, left), new("B", L, 0, right)],
            [new("m", "A", "B", E, A, I, hinges)],
            [new("w", "m", Fy: -W)]).Analyse();

        Near(end * W * L * L, found["w.m.moment_from"]);
        Near(middle * W * L * L, found["w.m.moment_middle"]);
        Near(reaction * W * L, found["w.A.reaction_y"]);
        Near(reaction * W * L, found["w.m.shear_from"]);
    }

    [Fact]
    public void A_fixed_portal_under_a_side_load_has_the_moments_of_slope_deflection()
    {
        // With k = 1, the bases take (3k + 1) / (6k + 1) of W L / 2 each, if the members do not stretch.
        var found = new PlaneFrame(
            [new("A", 0, 0, Restraints.Clamped), new("B", 0, L), new("C", L, L), new("D", L, 0, Restraints.Clamped)],
            [new("a", "A", "B", E, 1e9, I), new("b", "B", "C", E, 1e9, I), new("c", "C", "D", E, 1e9, I)],
            [new("w", "B", W)]).Analyse();

        Near(2 * W * L / 7, found["w.D.reaction_moment"]);
        Near(5 * W * L * L * L / (84 * E * I), found["w.C.dx"]);
    }

    [Fact]
    public void A_truss_has_the_forces_of_statics()
    {
        var found = new PlaneFrame(
            [new("A", 0, 0, Restraints.Pinned), new("B", 0, 3, Restraints.Pinned), new("C", 4, 0)],
            [new("strut", "A", "C", E, A, 0, Hinges.Both), new("tie", "B", "C", E, A, 0, Hinges.Both)],
            [new("w", "C", Fy: -3)]).Analyse();

        Near(-4, found["w.strut.axial_to"]);
        Near(5, found["w.tie.axial_from"]);
        Near(-(16 * 4 + 25 * 5) / (3 * E * A), found["w.C.dy"]);
    }

    [Fact]
    public void Every_derivative_agrees_with_central_differences_and_the_reactions_balance_the_loads()
    {
        var numbers = new Topology(GableNodes, GableMembers, GableLoads).Numbers()
            .Where(number => number.Name is not null)
            .ToList();
        var frame = new PlaneFrame(GableNodes, GableMembers, GableLoads, numbers.Select(number => number.Name!));
        Gen.Double[-0.3, 0.3].Array[numbers.Count].ForAll(
            5,
            shifts =>
            {
                double[] at = [.. numbers.Zip(shifts, (number, shift) => number.Value + shift)];
                ModelAnswer Moved(int input, double by) =>
                    frame.Evaluate([.. at.Select((x, k) => k == input ? x + by : x)], default);
                var answer = Moved(0, 0);
                for (var input = 0; input < at.Length; input++)
                {
                    foreach (var (output, (up, down)) in Moved(input, 1e-5).Outputs.Zip(Moved(input, -1e-5).Outputs).Index())
                    {
                        Near((up - down) / 2e-5, answer.Derivatives![output * at.Length + input]);
                    }
                }

                var all = frame.Outputs.Zip(answer.Outputs).Concat(frame.Inputs.Zip(at)).ToDictionary();
                Near(-all["w.B.fx"] - all["w.m2.fx"] * all["m2.length"], all["w.A.reaction_x"] + all["w.F.reaction_x"]);
            });
    }

    [Theory]
    [InlineData(Restraints.Pinned, L, I, Hinges.None, "mechanism")]
    [InlineData(Restraints.Clamped, L, I, Hinges.From, "mechanism")]
    [InlineData(Restraints.Clamped, 0, I, Hinges.None, "'m' has no length")]
    [InlineData(Restraints.Clamped, L, -1, Hinges.None, "m.inertia must be above 0")]
    [InlineData(Restraints.Clamped, L, I, Hinges.To, "nothing carries the moment on node 'B'")]
    public void A_frame_that_cannot_stand_says_why(Restraints support, double x, double inertia, Hinges hinges, string reason)
    {
        var frame = new PlaneFrame(
            [new("A", 0, 0, support), new("B", x, x / 3)], [new("m", "A", "B", E, A, inertia, hinges)], [new("w", "B", 0, W, 1)]);

        Assert.Contains(reason, Assert.Throws<InvalidOperationException>(frame.Analyse).Message, StringComparison.Ordinal);
    }

    private static void Near(double expected, double found) => Assert.Equal(expected, found, 1e-7 + 1e-6 * Math.Abs(expected));
}
