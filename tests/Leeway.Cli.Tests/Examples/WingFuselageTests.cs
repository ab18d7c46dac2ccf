using Leeway.Aerospace.Frames;
using static System.FormattableString;

namespace Leeway.Cli.Tests.Examples;

public class WingFuselageTests
{
    private static readonly double[] Stations = [-30, -16, -8, 0, 8, 16, 26], Widths = [6, 10, 14, 16];

    [Fact]
    public void The_forces_at_the_joints_are_those_of_two_beams_joined_by_links()
    {
        var result = Tool.Run("run", "examples/wing-fuselage.toml", "--depth", "none", "--json");
        double Element(string path, int index) => result.Number(Invariant($"{path}[{index}]"));
        double Body(int bay) => Math.PI * Math.Pow(1.8, 3) * Element("outputs/fuselage.wall", Math.Clamp(bay, 1, 4));
        double Wing(int bay) => Widths[bay - 1] * Element("variables/wing.cover", bay) * 1.2 * 1.2 / 2;
        int[] bays = [1, 2, 3, 4], joints = [1, 2, 3, 4, 5];

        // The supports only stop the whole from drifting.
        var frame = new PlaneFrame(
            [
                .. Stations.Select((x, k) => new FrameNode(
                    $"f{k}", x, 1, k switch { 1 => Restraints.Pinned, 5 => Restraints.Y, _ => Restraints.None })),
                .. joints.Select(j => new FrameNode($"w{j}", Stations[j], 0, j == 1 ? Restraints.X : Restraints.None)),
            ],
            [
                .. Enumerable.Range(0, 6).Select(k => new FrameMember($"body{k}", $"f{k}", $"f{k + 1}", 72e3, 1, Body(k))),
                .. bays.Select(b => new FrameMember($"wing{b}", $"w{b}", $"w{b + 1}", 72e3, 1, Wing(b))),
                .. joints.Select(j => new FrameMember($"link{j}", $"w{j}", $"f{j}", 72e3, 1e3, 0, Hinges.Both)),
            ],
            [
                .. Stations.Select((_, k) => new FrameLoad("pull", $"f{k}", Fy: -0.0368 * Element("outputs/body", k + 1))),
                .. joints.Select(j => new FrameLoad("pull", $"w{j}", Fy: Element("outputs/lift", j))),
            ]).Analyse();

        Assert.Equal(("optimal", "multilevel"), (result.Text("status"), result.Text("method")));
        Assert.Equal(0, Math.Abs(frame["pull.f1.reaction_y"]) + Math.Abs(frame["pull.f5.reaction_y"]), 1e-6);
        Assert.All(joints, j => Assert.Equal(-frame[$"pull.link{j}.axial_from"], Element("outputs/force", j), 1e-5));
        Assert.Equal(frame["pull.f3.dy"], result.Number("constraints/camber/value"), 1e-5);
    }
}
