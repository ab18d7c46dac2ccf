using CsCheck;
using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Lunar;
using Leeway.Aerospace.Tests.Integration;

namespace Leeway.Aerospace.Tests.Lunar;

public class LunarFlybyTests
{
    private const double MuEarth = 398600.4418, MuMoon = 4902.800066, Distance = 384400;

    private static readonly double MeanMotion = Math.Sqrt((MuEarth + MuMoon) / Math.Pow(Distance, 3));
    private static readonly Injection FreeReturn = new(3160.687, 1.569, 7.85, 219.784, 30, 185);

    private static readonly Gen<Injection> RoughGuesses = Gen.Select(
        Gen.Double[3130, 3200], Gen.Double[-50, 50], Gen.Double[0, 16], Gen.Double[210, 230],
        (dv, normal, angle, node) => new Injection(dv, normal, angle, node, 30, 185));

    [Fact]
    public void The_free_return_agrees_with_SciPys_DOP853()
    {
        var flight = LunarFlyby.Fly(FreeReturn);

        Assert.Null(flight.Failure);
        Assert.Equal(111.346667, flight.PeriluneAltitude, 1e-5);
        Assert.Equal(69.3623511, flight.PeriluneTime, 1e-6);
        Assert.Equal(-3.798287, flight.PeriluneLatitude, 1e-6);
        Assert.Equal(47.5626, flight.ReturnPerigeeAltitude, 1e-3);
        Assert.Equal(137.389096, flight.ReturnTime, 1e-6);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(12)]
    [InlineData(40)]
    [InlineData(100)]
    public void A_corrected_flight_agrees_with_Runge_Kutta(double hours)
    {
        var correction = new Correction(hours, 0.3, -0.7, 0.5);
        var flight = LunarFlyby.Fly(FreeReturn, correction);
        var (position, velocity) = Coast(FreeReturn.Start(), hours * 3600);

        // Outward is built here by removing the along-track part of the position, not by cross products.
        var along = velocity.Unit();
        var outward = (position - position.Dot(along) * along).Unit();
        velocity += 1e-3 * (0.3 * along - 0.7 * outward.Cross(along) + 0.5 * outward);
        (position, velocity) = Coast(new State(hours * 3600, position, velocity), flight.ReturnTime * 3600);

        Assert.Equal(position.Length - 6378.137, flight.ReturnPerigeeAltitude, 0.01);
        Assert.Equal(0, position.Unit().Dot(velocity), 1e-4);
    }

    [Fact]
    public void The_Jacobi_integral_is_kept_through_the_flyby()
    {
        var start = FreeReturn.Start();
        var states = new List<State>();
        new TaylorIntegrator(new EarthAndMoon(), start, CancellationToken.None) { Path = states }.Advance(140 * 3600);

        Assert.NotEmpty(states);
        Assert.All(states, state => Assert.Equal(Jacobi(start), Jacobi(state), 1e-11));
    }

    [Fact]
    public void The_mirror_image_of_a_flight_differs_only_in_the_sign_of_its_latitude() => RoughGuesses.ForAll(
        100,
        injection =>
        {
            var flight = LunarFlyby.Fly(injection);
            var image = LunarFlyby.Fly(
                injection with { Angle = injection.Angle + 180, Node = injection.Node + 180, DvNormal = -injection.DvNormal });

            Assert.Equal(flight.Failure, image.Failure);
            Assert.Equal(flight.PeriluneAltitude, image.PeriluneAltitude, 1e-5);
            Assert.Equal(flight.PeriluneLatitude, -image.PeriluneLatitude, 1e-5);
            Assert.Equal(flight.ReturnTime, image.ReturnTime, 1e-3);
        });

    [Fact]
    public void A_step_of_a_micrometre_a_second_gives_the_slope_to_four_figures()
    {
        static double Perigee(double more) => LunarFlyby.Fly(FreeReturn with { Dv = FreeReturn.Dv + more }).ReturnPerigeeAltitude;
        static double Slope(double step) => (Perigee(step) - Perigee(-step)) / (2 * step);

        Assert.Equal(1, Slope(1e-6) / Slope(1e-3), 1e-4);
    }

    [Fact]
    public void A_correction_after_the_return_changes_nothing() =>
        Assert.Equal(LunarFlyby.Fly(FreeReturn), LunarFlyby.Fly(FreeReturn, new Correction(200, 10, 10, 10)));

    [Fact]
    public void A_correction_that_turns_the_craft_away_is_the_perilune()
    {
        var path = LunarFlyby.Trace(FreeReturn, new Correction(50, -5000, 0, 0));

        Assert.Equal(50 * 3600, path.Events.Single(happening => happening.Name == "perilune").Point.Time);
    }

    [Fact]
    public void The_path_passes_the_Moon_at_the_perilune_and_has_no_corners()
    {
        var (path, flight) = (LunarFlyby.Trace(FreeReturn), LunarFlyby.Fly(FreeReturn));
        var places = path.Points.Select(At).ToList();
        var legs = places.Zip(places.Skip(1), (from, to) => (to - from).Unit()).ToList();
        var moon = path.Bodies.Single(body => body.Name == "Moon");
        var nearest = places.Zip(moon.Points, (craft, centre) => (craft - At(centre)).Length).Min();

        Assert.Equal(["injection", "perilune", "return"], path.Events.Select(happening => happening.Name));
        Assert.All(path.Events, happening => Assert.Contains(happening.Point, path.Points));
        Assert.Equal(flight.PeriluneAltitude, nearest - moon.Radius, 1e-6);
        Assert.All(legs.Zip(legs.Skip(1)), pair => Assert.InRange(pair.First.Dot(pair.Second), Math.Cos(0.2), 1.001));
    }

    [Theory]
    [InlineData(0, 3400, "does not return")]
    [InlineData(0, 1e6, "no closest approach")]
    [InlineData(0, -7793.1, "cannot be followed")]
    [InlineData(0, 1e300, "injection_dv must be slower than light")]
    [InlineData(3, double.NaN, "node must be a finite number")]
    [InlineData(5, -1, "parking_altitude must be")]
    [InlineData(5, 185e4, "parking_altitude must be")]
    [InlineData(6, -1, "correction_time must be 0 or more")]
    public void A_flight_without_a_result_says_why(int input, double value, string reason)
    {
        double[] inputs = [3160.687, 0, 7.85, 219.784, 30, 185, 0, 0, 0, 0];
        inputs[input] = value;

        Assert.Contains(reason, new LunarFlyby().Evaluate(inputs, CancellationToken.None).Failure);
    }

    [Fact]
    public void Wild_inputs_give_finite_outputs_or_a_reason() => Gen.Double[-9000, 9000].Array[10].ForAll(
        100,
        inputs =>
        {
            (inputs[5], inputs[6]) = (Math.Abs(inputs[5]), Math.Abs(inputs[6]) / 100);
            var answer = new LunarFlyby().Evaluate(inputs, CancellationToken.None);

            Assert.Equal(answer.Failure is null ? 5 : 0, answer.Outputs.Count(double.IsFinite));
        });

    [Fact]
    public void The_wrong_number_of_inputs_is_misuse() =>
        Assert.Throws<ArgumentException>(() => new LunarFlyby().Evaluate([1, 2], CancellationToken.None));

    private static Vector At(PathPoint point) => new(point.X, point.Y, point.Z);

    private static Vector Moon(double time) => Distance * new Vector(Math.Cos(MeanMotion * time), Math.Sin(MeanMotion * time), 0);

    /// <summary>Energy less n times angular momentum, both about the barycentre.</summary>
    private static double Jacobi(State craft)
    {
        var moon = Moon(craft.Time);
        var barycentre = MuMoon / (MuEarth + MuMoon) * moon;
        var velocity = craft.Velocity - new Vector(0, 0, MeanMotion).Cross(barycentre);
        return velocity.Dot(velocity) / 2 - MuEarth / craft.Position.Length - MuMoon / (craft.Position - moon).Length
            - MeanMotion * (craft.Position - barycentre).Cross(velocity).Z;
    }

    private static (Vector Position, Vector Velocity) Coast(State start, double end)
    {
        static double[] Rate(double time, double[] y)
        {
            static Vector Pull(double mu, Vector from) => -mu / Math.Pow(from.Length, 3) * from;
            var (r, moon) = (new Vector(y[0], y[1], y[2]), Moon(time));
            var a = Pull(MuEarth, r) + Pull(MuMoon, r - moon) + Pull(MuMoon, moon);
            return [y[3], y[4], y[5], a.X, a.Y, a.Z];
        }

        var (time, r, v) = start;
        double[] y = [r.X, r.Y, r.Z, v.X, v.Y, v.Z];
        while (time < end)
        {
            var step = Math.Min(end - time, Math.Min(r.Length, (r - Moon(time)).Length) / 3000);
            y = RungeKutta.Step(Rate, time, y, step);
            (time, r) = (time + step, new Vector(y[0], y[1], y[2]));
        }

        return (r, new Vector(y[3], y[4], y[5]));
    }
}
