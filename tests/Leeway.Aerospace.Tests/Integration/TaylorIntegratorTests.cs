using CsCheck;
using Leeway.Aerospace.Integration;

namespace Leeway.Aerospace.Tests.Integration;

/// <summary>Orbits with GM = 1 and a semi-major axis of 1, whose period is 2 pi, against Kepler's equation.</summary>
public class TaylorIntegratorTests
{
    [Fact]
    public void An_orbit_follows_Keplers_equation() =>
        Gen.Select(Gen.Double[0, 0.98], Gen.Double[0.1, 20]).ForAll(
            100,
            (eccentricity, anomaly) =>
            {
                var (integrator, exact) = (From(Kepler(eccentricity, 0)), Kepler(eccentricity, anomaly));

                Assert.Equal(Halt.End, integrator.Advance(exact.Time));
                Assert.Equal(0, (integrator.State.Position - exact.Position).Length, 1e-10);
            });

    [Theory]
    [InlineData(2, 0.02)]
    [InlineData(5, 0.02)]
    [InlineData(9, 0.04)]
    public void The_error_of_a_step_falls_with_the_power_after_the_order(int order, double step) =>
        Assert.Equal(order + 1, Math.Log2(StepError(order, step) / StepError(order, step / 2)), 0.2);

    [Fact]
    public void The_full_order_is_twenty() =>
        Assert.Equal(
            21, Math.Log2(StepError(TaylorIntegrator.FullOrder, 0.2) / StepError(TaylorIntegrator.FullOrder, 0.1)), 0.5);

    [Fact]
    public void An_event_is_found_where_the_signal_rises_and_not_where_it_falls()
    {
        var integrator = From(Kepler(0.7, 1));

        Assert.Equal(Halt.Event, integrator.Advance(100, state => state.Position.Dot(state.Velocity)));
        Assert.Equal(2 * Math.PI, integrator.State.Time, 1e-13);
        Assert.Equal(0.3, integrator.State.Position.Length, 1e-14);
    }

    [Fact]
    public void A_fall_into_the_centre_stops_at_the_time_of_free_fall()
    {
        var integrator = From(new State(0, new Vector(2, 0, 0), default));

        Assert.Equal(Halt.Singular, integrator.Advance(10));
        Assert.Equal(Math.PI, integrator.State.Time, 1e-9);
    }

    [Fact]
    public void Stepping_allocates_nothing()
    {
        var integrator = From(Kepler(0.5, 1));
        Func<State, double> signal = state => state.Time - 500;
        integrator.Advance(10, signal);

        var before = GC.GetAllocatedBytesForCurrentThread();
        integrator.Advance(1000, signal);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void It_can_be_cancelled() => Assert.Throws<OperationCanceledException>(
        () => new TaylorIntegrator(new PointMass(), Kepler(0, 0), new CancellationToken(canceled: true)).Advance(1));

    private static TaylorIntegrator From(State start) => new(new PointMass(), start, CancellationToken.None);

    /// <summary>The error in position after one step from pericentre.</summary>
    private static double StepError(int order, double step)
    {
        const double Eccentricity = 0.6;
        var anomaly = step;
        for (var pass = 0; pass < 200; pass++)
        {
            anomaly = step + Eccentricity * Math.Sin(anomaly);
        }

        var integrator = From(Kepler(Eccentricity, 0));
        integrator.Expand(order);
        return (integrator.After(step).Position - Kepler(Eccentricity, anomaly).Position).Length;
    }

    private static State Kepler(double e, double anomaly)
    {
        var ((sin, cos), minor) = (Math.SinCos(anomaly), Math.Sqrt(1 - e * e));
        return new State(
            anomaly - e * sin, new Vector(cos - e, minor * sin, 0), 1 / (1 - e * cos) * new Vector(-sin, minor * cos, 0));
    }

    private sealed class PointMass : IForces
    {
        private readonly RadialSeries pull = new(3);

        public Vector Term(int k, double time, ReadOnlySpan<Vector> position, ReadOnlySpan<Vector> velocity) =>
            -1 * pull.Term(k, position);
    }
}
