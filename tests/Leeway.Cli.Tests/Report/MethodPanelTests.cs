namespace Leeway.Cli.Tests.Report;

/// <summary>
/// The panels that follow a method's or a model's own findings, from real runs, so that a renamed field is noticed.
/// </summary>
public class MethodPanelTests
{
    public const string Flyby = """
        minimize = "hypot(along, outward)"
        [variables]
        along = { start = -1, min = -50, max = 50 }
        outward = { start = 0, min = -50, max = 50 }
        [models.flight]
        use = "lunar-flyby"
        [models.flight.inputs]
        injection_dv = 3161.187
        injection_dv_normal = 1.569
        injection_angle = 7.85
        node = 219.784
        inclination = 30
        correction_dv = "along"
        correction_dv_outward = "outward"
        [constraints]
        perilune = "110.5 <= flight.perilune_altitude <= 111.5"
        perigee = "30 <= flight.return_perigee_altitude <= 45"
        [solve]
        method = "targeting"
        max_evaluations = 200
        """;

    public const string Tree = """
        minimize = "area"
        [variables]
        area = { start = 30, min = 1 }
        [subsystems.wing.variables]
        spar = { start = 10, min = 0.1 }
        [subsystems.wing.constraints]
        fits = "spar <= area / 2"
        [subsystems.wing.subsystems.rib.variables]
        depth = { start = 4, min = 0.1 }
        [subsystems.wing.subsystems.rib.constraints]
        inside = "depth <= spar"
        stiff = "depth^3 >= 8"
        [subsystems.tail.variables]
        fin = { start = 1, min = 0.5 }
        [subsystems.tail.constraints]
        small = "fin <= area"
        [solve]
        method = "multilevel"
        """;

    [Fact]
    public void Targeting_shows_each_window_and_the_flight_passes_the_Moon_at_its_height()
    {
        var report = Reported.Of(Flyby);
        var pass = report.Saved.Pictures.Drawings[1].Drawing.Shapes;
        var (moon, nearest) = (pass[0].Radius, pass[1].Points.Min(point => double.Hypot(point.X, point.Y)));

        // Seen from the north, a pass that is a few degrees out of the plane looks a few km lower.
        Assert.Equal(report.Json.Number("outputs/flight.perilune_altitude"), 1000 * (nearest - moon), 25.0);
        Assert.Matches("Into the windows .* perigee: 30 to 45", report.Text);
        Assert.Contains("perilune: 110.5 to 111.5", report.Text);
        Assert.All((string[])["injection", "correction, 24 h", "return, 1"], label => Assert.Contains(label, report.Text));
    }

    [Fact]
    public void Multilevel_shows_each_subsystem_under_its_parent()
    {
        var text = Reported.Of(Tree).Text;

        Assert.Contains("a local minimum of 4 ", text);
        Assert.Matches("asks for wing .*fits.* rib .*stiff.* tail .* largest violation", text);
    }

    [Fact]
    public void One_shot_shows_the_residual_and_the_design_and_the_blade_is_drawn_as_pitched()
    {
        var report = Reported.Of(
            """
            maximize = "fan.efficiency"
            [variables]
            pitch = { start = 0, min = -3, max = 3, unit = "deg" }
            [models.fan]
            use = "propfan"
            blades = 8
            rings = 6
            tolerance = 1e-5
            inputs = { mach = 0.6, advance_ratio = 3.06, pitch = "pitch" }
            [solve]
            method = "one-shot"
            max_evaluations = 60
            """,
            "--depth", "none");
        var angles = report.Saved.Pictures.Drawings[0].Drawing.Shapes.Select(shape => shape.Points[^1].Y).ToList();

        Assert.Matches(@"The solver and the design together .* residual .* objective .* pitch \(deg\)", report.Text);
        Assert.Equal(report.Json.Number("variables/pitch"), angles[1] - angles[0], 1e-3);
        Assert.NotEqual(0, report.Json.Number("variables/pitch"));
    }
}
