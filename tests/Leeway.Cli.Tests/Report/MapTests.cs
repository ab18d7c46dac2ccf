using CsCheck;
using Leeway.Cli.Report.Maps;

namespace Leeway.Cli.Tests.Report;

public class MapTests
{
    public const string Blend = """
        maximize = "10 * a + 6 * b + 8 * c + 14 * a * b + 9 * b * c + 25 * a * b * c"
        [variables]
        a = { start = 0.3, min = 0.1 }
        b = { start = 0.3, max = 0.7 }
        c = 0.4
        [mixtures]
        blend = ["a", "b", "c"]
        [constraints]
        cost = "5 * a + 2 * b + c <= 3"
        """;

    [Fact]
    public void An_ellipse_s_outline_has_its_area() =>
        Gen.Select(Gen.Double[0.1, 0.45], Gen.Double[0.1, 0.45], Gen.Double[0, Math.PI]).ForAll(
            20,
            (a, b, turn) =>
            {
                var (sin, cos) = Math.SinCos(turn);
                var outline = Assert.Single(new Contours((x, y) =>
                    -Math.Pow((((x - 0.5) * cos) + ((y - 0.5) * sin)) / a, 2)
                    - Math.Pow((((y - 0.5) * cos) - ((x - 0.5) * sin)) / b, 2)).Above(-1));

                // The area is signed, so it also shows that the inside is on the left, where the hatching goes.
                var area = outline.Zip([.. outline[1..], outline[0]], (from, to) => (from.X * to.Y) - (to.X * from.Y)).Sum() / 2;
                Assert.Equal(1, area / (Math.PI * a * b), 3e-3);
            });

    [Fact]
    public void Rosenbrock_s_acceptable_region_is_drawn_where_it_is_though_it_is_narrower_than_the_lattice()
    {
        var report = Reported.Of(File.ReadAllText(Path.Combine(Tool.Repository, "examples", "rosenbrock.toml")));
        var map = new MapView(report.Saved, report.Saved.Pictures.Maps[0]);
        var (origin, unit) = (map.Plot.Pixel((0, 0)), map.Plot.Pixel((1, 1)));
        var outlines = Reported.Paths(new MapFigure(report.Saved, map).Draw().ToString(), "allowance")
            .Select(
                line => line.Select(
                    pixel => (X: (pixel.X - origin.X) / (unit.X - origin.X), Y: (pixel.Y - origin.Y) / (unit.Y - origin.Y))));
        var drawn = outlines.SelectMany(outline => outline).Where(map.Plot.Holds).ToList();

        Assert.All(drawn, point =>
            Assert.Equal(0.1, (100 * Math.Pow(point.Y - (point.X * point.X), 2)) + Math.Pow(1 - point.X, 2), 0.012));
        Assert.Equal(1 - Math.Sqrt(0.1), drawn.Min(point => point.X), 0.015);
        Assert.Equal(1 + Math.Sqrt(0.1), drawn.Max(point => point.X), 0.015);
    }

    [Fact]
    public void A_mixture_s_triangle_has_its_values_its_rule_and_its_bound()
    {
        var report = Reported.Of(Blend);
        var map = new MapView(report.Saved, Assert.Single(report.Saved.Pictures.Maps));
        var (a, b, c) = (0.23, 0.41, 0.36);
        var (left, right, top) = (map.Plot.Pixel((0.1, 0)), map.Plot.Pixel((1, 0)), map.Plot.Pixel((0.1, 0.9)));

        Assert.Equal(
            (10 * a) + (6 * b) + (8 * c) + (14 * a * b) + (9 * b * c) + (25 * a * b * c),
            report.Json.Number("objective") + map.Read(map.Objective!, (a, b)), 1e-4);
        Assert.Equal([("cost", true), ("b (max)", true)], map.Boundaries.Select(each => (each.Name, each.IsBarrier)));
        Assert.Equal((5 * 0.8) + (2 * 0.1) + 0.1 - 3, map.Read(map.Boundaries[0].Field, (0.8, 0.1)), 1e-4);
        Assert.Equal(right.X - left.X, double.Hypot(top.X - left.X, top.Y - left.Y), 1e-6);
        Assert.DoesNotContain("the model fails", report.Text);
    }

    [Fact]
    public void The_chosen_pairs_are_mapped_in_the_order_given()
    {
        var report = Reported.Of(
            "minimize = 'x^2 + y^2 + z^2 + 1'\n[variables]\nx = 1\ny = 1\nz = 1", "--map", "z,x", "--map", "y, z");

        Assert.Matches("z and x .* y and z", report.Text);
    }

    [Fact]
    public void Failures_are_shown_in_the_history_the_slices_and_the_map()
    {
        var report = Reported.Of("minimize = '(x - 3)^2 + y^2 - sqrt(2 - x)'\n[variables]\nx = -6\ny = 1\n[leeway]\nloss = 1");
        var map = new MapView(report.Saved, report.Saved.Pictures.Maps[0]);

        Assert.NotEmpty(report.Saved.Pictures.History.Failed);
        Assert.Contains(report.Saved.Pictures.Slices[0].Samples, sample => double.IsNaN(sample.Change));
        Assert.True(map.Fails((2.2, 0)) && !map.Fails((1.8, 0)));
        Assert.Contains("the objective is undefined", report.Text);
    }
}
