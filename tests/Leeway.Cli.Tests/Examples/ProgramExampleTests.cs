using System.Globalization;
using Leeway.Studies;
using Leeway.Studies.Programs.Processes;
using static System.FormattableString;

namespace Leeway.Cli.Tests.Examples;

public class ProgramExampleTests
{
    [Fact]
    public void The_fin_has_the_proportions_of_theory()
    {
        var result = Run("fin", "python3");

        // At a fixed cross-section the heat is greatest where sinh(2u) = 6u, for u = length * sqrt(2h / (k * thickness)).
        var (length, thickness) = (result.Number("variables/length"), result.Number("variables/thickness"));
        Assert.Equal(1.41922, length * Math.Sqrt(2 * 25 / (200 * thickness)), 5e-3);
        Assert.Equal(60e-6, length * thickness, 1e-9);
    }

    [Fact]
    public void Sellar_s_two_programs_reach_the_published_optimum()
    {
        var result = Run("sellar", "python3");

        Assert.Equal(3.18339, result.Number("objective"), 2e-5);
        Assert.Equal(1.97764, result.Number("variables/z1"), 1e-4);
    }

    [Fact]
    public void The_filter_is_Chebyshev_s()
    {
        var result = Run("filter", "ngspice");

        // The third-order prototype with 0.5 dB of ripple is 1.5963, 1.0967, 1.5963; and T3(3) = 99.
        var omega = 2e6 * Math.PI;
        Assert.Equal(10 * Math.Log10(1 + (Math.Pow(10, 0.05) - 1) * 99 * 99), result.Number("objective"), 1e-3);
        Assert.Equal(1.5963, 1e-9 * result.Number("variables/c1") * 50 * omega, 5e-3);
        Assert.Equal(1.0967, 1e-6 * result.Number("variables/l") / 50 * omega, 5e-3);
        Assert.Equal(1.5963, 1e-9 * result.Number("variables/c2") * 50 * omega, 5e-3);
    }

    [Fact]
    public void The_diode_s_calibration_recovers_the_constants_behind_its_readings()
    {
        var result = Run("diode", "ngspice");

        (string Name, double Truth)[] constants = [("log_saturation", Math.Log10(3e-9)), ("ideality", 1.8), ("resistance", 0.7)];
        Assert.Equal("optimal", result.Text("status"));
        Assert.All(constants, constant => Assert.Equal(
            constant.Truth, result.Number($"variables/{constant.Name}"),
            2 * result.Number($"fit/standard_errors/{constant.Name}")));
        Assert.InRange(result.Number("fit/standard_errors/resistance"), 0.005, 0.05);
    }

    [Fact]
    public void The_amplifier_works_at_every_corner_of_its_tolerances_in_ngspice_itself()
    {
        var result = Run("amplifier", "ngspice");

        string[] names = ["upper", "lower", "collector", "feedback", "emitter"];
        var deck = File.ReadAllText(Path.Combine(Tool.Repository, "examples", "programs", "amplifier.cir"));
        using var folder = new Scratch();
        var corners = Enumerable.Range(0, 64).Select(corner =>
        {
            var filled = deck.Replace("{{beta}}", corner < 32 ? "100" : "300");
            foreach (var (bit, name) in names.Index())
            {
                var ohms = result.Number($"variables/{name}") * ((corner >> bit) % 2 == 0 ? 0.95 : 1.05);
                filled = filled.Replace("{{" + name + "}}", Invariant($"{ohms}"));
            }

            using var spice = new Spawned("ngspice", ["-b", folder.Write("corner.cir", filled)]);
            return spice.Finish().Out.Split('\n').Select(line => line.Split(" = "))
                .Where(words => words is ["gain" or "across" or "swing", _])
                .ToDictionary(words => words[0], words => double.Parse(words[1], CultureInfo.InvariantCulture));
        }).ToList();

        Assert.All(corners, corner =>
            Assert.True(corner["gain"] is >= 19 and <= 22 && corner["across"] >= 2 && corner["swing"] >= 1.5));
        Assert.Equal(corners.Min(corner => corner["swing"]), result.Number("scatter/constraints/swing/low"), 1e-6);
        Assert.InRange(result.Number("objective"), 3.43, 3.6);
    }

    [Fact]
    public void The_cantilever_agrees_with_slender_beam_theory()
    {
        var result = Run("cantilever", "ccx");

        // The tip moves by 4 P l^3 / (E b) times the sum of w / h^3, so the lightest beam has h in proportion to w^(1/4).
        (string Name, double Share)[] steps = [("root", Math.Pow(19, 0.25)), ("middle", Math.Pow(7, 0.25)), ("outer", 1)];
        var outer = Math.Cbrt(4 * 200 * Math.Pow(500, 3) / (210_000.0 * 20) * steps.Sum(step => step.Share) / 10);
        Assert.All(steps, step => Assert.Equal(1, result.Number($"variables/{step.Name}") / (outer * step.Share), 0.02));
    }

    [Fact]
    public void OpenFOAM_goes_on_from_its_own_files_as_if_it_had_not_stopped()
    {
        Assert.SkipWhen(Launch.Find("simpleFoam", "") is null, "OpenFOAM is not installed.");
        using var folder = new Scratch();
        var path = folder.Write("diffuser.toml", "");
        File.Delete(path);
        Tool.Run("new", "diffuser", Path.GetDirectoryName(path)!);
        var study = Study.Load(path);
        var duct = (IterativeModel)study.Problem.Models[0].Model;
        Iterate After(params int[] runs) => study.WithPrograms(() =>
        {
            using var solution = duct.Start();
            return runs.Select(count => solution.Advance([1, 1, 1, 1], count, default)).ToList()[^1];
        }).Value;

        var (whole, broken) = (After(60), After(7, 53));

        // The duct is straight: Shah's friction for flow entering between plates, at Re = 2000 and L = 6 D.
        const double Length = 6.0 / 2000;
        var entry = 3.44 / Math.Sqrt(Length);
        var friction = (entry + ((24 + (0.674 / (4 * Length)) - entry) / (1 + (2.9e-5 / (Length * Length))))) / 2000;
        Assert.Equal(1, broken.Answer.Outputs[0] / (2 * friction * 6), 0.1);
        Assert.Equal(whole.Answer.Outputs[0], broken.Answer.Outputs[0], 1e-7);
        Assert.InRange(broken.Residual, 0, 1e-4);
    }

    [Theory]
    [InlineData(100, 0, 1593.18)]
    [InlineData(150, 50, 1664.53)]
    public void The_truss_has_the_published_weight_under_either_load_alone(int hung, int lifted, double weight) => Assert.Equal(
        weight, Run("truss", "python3", "--set", $"hung={hung}", "--set", $"lifted={lifted}").Number("objective"), 0.02);

    [Fact]
    public void The_truss_under_both_loads_agrees_with_the_frame_model()
    {
        string[] bars = ["T b", "b d", "B a", "a c", "a b", "c d", "T a", "B b", "b c", "a d"];
        var members = bars.Select(bar => $"members.{bar[0]}{bar[2]} = {{ from = '{bar[0]}', to = '{bar[2]}', hinges = 'both' }}");
        using var folder = new Scratch();
        var study = folder.Write("frame.toml", $$"""
            minimize = "0.1 * truss[1].volume"
            parameters = { down = [-100, -150], up = [0, 50] }
            variables.A = { size = 10, start = 8, min = 0.1 }
            constraints.stress = { rule = "-25 <= truss[k].load.axial_from[i] / A[i] <= 25", each = "k in 1..2, i in 1..10" }
            [models.truss]
            use = "frame"
            each = "k in 1..2"
            inputs = { modulus = 1e4, area = "A" }
            nodes.T = { x = 0, y = 360, support = "pinned" }
            nodes.B = { x = 0, y = 0, support = "pinned" }
            nodes.a = { x = 360, y = 0 }
            nodes.b = { x = 360, y = 360 }
            nodes.c = { x = 720, y = 0 }
            nodes.d = { x = 720, y = 360 }
            cases.load = { a.fy = "down[k]", c.fy = "down[k]", b.fy = "up[k]", d.fy = "up[k]" }
            {{string.Join('\n', members)}}
            """);
        var (frame, program) = (Tool.Run("run", study, "--json", "--depth", "none"), Run("truss", "python3"));

        Assert.Equal(frame.Number("objective"), program.Number("objective"), 0.02);
        Assert.Equal(
            frame.Number("outputs/truss[2].load.Bb.axial_from") / frame.Number("variables/A[8]"),
            program.Number("outputs/truss[2].stress[8]"),
            0.01);
    }

    [Fact]
    public void The_truss_of_stock_sections_has_the_best_published_weight()
    {
        var result = Run("stock-truss", "python3");

        Assert.Equal(5490.74, result.Number("objective"), 0.01);
        Assert.InRange(result.Number("evaluations/search"), 1, 250);
    }

    /// <summary>Runs a copy, so that no journal answers in place of the program.</summary>
    private static Printed Run(string name, string program, params string[] options)
    {
        Assert.SkipWhen(Launch.Find(program, "") is null, $"{program} is not installed.");
        using var folder = new Scratch();
        var copies = new DirectoryInfo(Path.Combine(Tool.Repository, "examples", "programs")).GetFiles($"{name}.*")
            .Where(file => file.Extension != ".journal")
            .ToDictionary(file => file.Extension, file => folder.Write(file.Name, File.ReadAllText(file.FullName)));
        var result = Tool.Run(["run", copies[".toml"], "--json", "--depth", "none", "--jobs", "2", .. options]);

        Assert.True(result.Exit == 0, result.Out + result.Error);
        return result;
    }
}
