using Leeway.Aerospace.Propellers;
using Leeway.Aerospace.Propellers.Euler;
using static Leeway.Aerospace.Tests.Propellers.Rotors;

namespace Leeway.Aerospace.Tests.Propellers;

/// <summary>Verifies the flow against what is known of it without the solver.</summary>
public class EulerTests
{
    private static readonly Blade NoBlade = Screw(1, _ => 0);

    [Fact]
    public void Uniform_flow_is_preserved()
    {
        var model = new Propfan(8, NoBlade, rings: 6) { NacelleRadius = 0 };
        using var solution = new PropfanSolution(model);

        Assert.InRange(solution.Advance(model.Cruise(), 300).Residual, 0, 1e-14);
        var solver = Assert.IsType<EulerSolver>(solution.Solver);
        Assert.All(Cells(solver.Grid), k => Assert.Equal(0.8, solver.Flow.AxialSpeed[k], 1e-13));
    }

    [Fact]
    public void Uniform_flow_is_preserved_on_a_bent_grid_until_the_wall_is_felt()
    {
        // An iteration carries the wall's news at most two rows in each of five stages.
        var model = new Propfan(8, NoBlade, rings: 16);
        var solver = new EulerSolver(model, model.DesignAt(model.Cruise(("hub_2", 0.1), ("hub_3", -0.1))));
        solver.Iterate();
        double Change(int k) => Math.Abs(solver.Flow.State.Mass[k] - 1) + Math.Abs(solver.Flow.State.Radial[k]);

        Assert.InRange(Cells(solver.Grid).Where(k => k >= solver.Grid.Index(0, 10)).Max(Change), 0, 1e-14);
        Assert.InRange(Cells(solver.Grid).Max(Change), 0.01, 1);
    }

    [Fact]
    public void Mass_momentum_and_energy_balance()
    {
        var model = new Propfan(8, rings: 8);
        var solver = model.Solve(model.Cruise(("hub_2", -0.03)));
        var (grid, fluxes, torque) = (solver.Grid, solver.Fluxes, solver.Blades.Torque);
        double Leaving(int n) => Math.Tau * (
            Enumerable.Range(0, grid.Rows).Sum(j =>
                fluxes.Axial.All[n][grid.Index(grid.Columns, j)] - fluxes.Axial.All[n][grid.Index(0, j)])
            + Enumerable.Range(0, grid.Columns).Sum(i => fluxes.Radial.All[n][grid.Index(i, grid.Rows)]));
        var onBase = FlowField.AmbientPressure * Math.PI * 0.35 * 0.35;

        Assert.Equal(0, Leaving(0) / (Math.PI * 0.8), 1e-7);
        Near(solver.Blades.Thrust - fluxes.NacelleDrag(), Leaving(1) + onBase, 1e-5);
        Near(torque, Leaving(3), 1e-5);
        Near(torque * Math.PI * 0.8 / 3.06, Leaving(4), 1e-5);
    }

    [Fact]
    public void A_light_loading_matches_momentum_theory()
    {
        // Many narrow blades without drag, spinning fast, are a disc with little swirl.
        const double Speed = 0.2;
        var model = new Propfan(
            100, Screw(0.34, r => 0.0006 * r, root: 0), Linear(0), rings: 12, tolerance: 1e-8)
        { NacelleRadius = 0 };
        var solver = model.Solve(model.At(("mach", Speed), ("advance_ratio", 0.3)));
        var grid = solver.Grid;
        double Excess(int column) => Math.Tau * Enumerable.Range(0, grid.Rings).Select(j => grid.Index(column, j))
            .Sum(k => grid.Axial.X[k] * (solver.Flow.AxialSpeed[k] - Speed)) / Math.PI;
        var induced = (Math.Sqrt(Speed * Speed + 2 * solver.Blades.Thrust / Math.PI) - Speed) / 2;

        Assert.InRange(induced / Speed, 0.005, 0.03);
        Near(induced, (Excess(grid.Columns / 2 - 1) + Excess(grid.Columns / 2)) / 2, 0.01);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(8)]
    public void At_low_speed_it_agrees_with_blade_elements_and_momentum(int blades)
    {
        var (blade, polar) = (Screw(1.2, r => 0.4 * r * (1.2 - r), root: 0), Linear(0.01));
        var euler = new Propfan(blades, blade, polar, rings: 12, tolerance: 1e-7) { NacelleRadius = 0 };
        var elements = new Propeller(blades, blade, polar);
        var expected = elements.Run(elements.At(("advance_ratio", 1)));
        var found = euler.Run(euler.At(("mach", 0.2), ("advance_ratio", 1)));

        Assert.All([0, 1, 2], n => Near(expected[n], found[n], 0.005));
    }

    [Fact]
    public void The_error_falls_with_the_grid()
    {
        // Without blades or shocks the exact flow has the free stream's entropy everywhere.
        double Error(int rings)
        {
            var model = new Propfan(8, NoBlade, rings: rings, tolerance: 1e-10);
            var solver = model.Solve(model.Cruise(("mach", 0.6)));
            double Entropy(int k) =>
                Math.Log(FlowField.Gamma * solver.Flow.Pressure[k] / Math.Pow(solver.Flow.State.Mass[k], FlowField.Gamma));
            return Cells(solver.Grid).Where(k => solver.Grid.Radius[k] < 1)
                .Sum(k => solver.Grid.Volume[k] * Math.Abs(Entropy(k)));
        }

        var (coarse, middle, fine) = (Error(4), Error(8), Error(16));

        Assert.InRange(coarse / middle, 2.5, 8);
        Assert.InRange(middle / fine, 3, 8);
    }

    [Fact]
    public void The_loaded_flow_settles_with_the_grid()
    {
        var power = Array.ConvertAll([4, 8, 16], rings => new Propfan(8, rings: rings, tolerance: 1e-7))
            .Select(model => model.Run(model.Cruise())[1]).ToList();

        Assert.InRange((power[1] - power[0]) / (power[2] - power[1]), 3, 8);
    }

    private static IEnumerable<int> Cells(Grid grid) =>
        Enumerable.Range(0, grid.Rows).SelectMany(j => Enumerable.Range(grid.Index(0, j), grid.Columns));
}
