using System.Globalization;
using CsCheck;
using Leeway.Aerospace.Integration;
using Leeway.Aerospace.Missions.Ephemerides;

namespace Leeway.Aerospace.Tests.Missions;

public class AlmanacTests(ITestOutputHelper output)
{
    /// <summary>The places are Astropy's, in km on the Earth's turning axes, from reference.py.</summary>
    [Theory]
    [InlineData("1969-07-19 17:22:00", 361219.3, -157681.3, 16260.7, 27260373, -139477763, 53966093)]
    [InlineData("1962-01-03 00:00:00", -254238.0, 270361.2, -94992.7, -135495117, -2490030, -57211664)]
    [InlineData("1974-02-05 00:00:00", 303602.4, -145379.4, 125641.8, -141438794, -8666241, -40900556)]
    [InlineData("1986-03-07 00:00:00", -263412.2, 218115.4, -158590.8, -147591991, -7250419, -14164030)]
    [InlineData("1998-04-09 00:00:00", 353688.5, -192851.8, 39908.7, -148551566, -1164272, 19350507)]
    [InlineData("2010-05-11 00:00:00", -306034.3, 239876.2, 69228.0, -143830574, 2260763, 46181572)]
    [InlineData("2022-06-13 00:00:00", 310822.7, -129939.8, -130037.8, -139633032, -13179, 59836392)]
    [InlineData("2034-07-15 00:00:00", -345040.0, 60102.6, 113925.9, -141403476, -3712823, 55817722)]
    [InlineData("2046-08-17 00:00:00", 394917.7, 30290.4, -69627.0, -147314113, -2711046, 35156198)]
    [InlineData("2058-09-19 00:00:00", -388604.1, -78305.6, 4282.5, -150219653, 3988917, 3822350)]
    [InlineData("2070-10-21 00:00:00", 345169.4, 78465.1, 86738.1, -146026473, 9794007, -27758834)]
    [InlineData("2082-11-23 00:00:00", -257922.8, -207301.1, -163918.6, -138273664, 8272508, -51451693)]
    [InlineData("2094-12-25 00:00:00", 285075.0, 238793.1, 142794.0, -135068866, 63133, -58380723)]
    public void The_Moon_and_the_Sun_are_where_Astropy_has_them(
        string date, double moonX, double moonY, double moonZ, double sunX, double sunY, double sunZ)
    {
        const double Later = 100 * 3600;
        var instant = DateTimeOffset.Parse(date, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal);
        var (almanac, sun) = (new Almanac(instant.AddSeconds(-Later)), new Vector(sunX, sunY, sunZ));
        var axes = almanac.EarthAxes(Later);
        var moonError = (axes.Resolve(almanac.Moon.At(Later).Position) - new Vector(moonX, moonY, moonZ)).Length;
        var sunError = (axes.Resolve(almanac.Sun.At(Later).Position) - sun).Length / sun.Length;
        output.WriteLine(FormattableString.Invariant($"Moon {moonError:F2} km, Sun {sunError:0.0e0} of its distance"));

        Assert.InRange(moonError, 0, 2);
        Assert.InRange(sunError, 0, 2e-4);
    }

    [Fact]
    public void The_Moon_faces_the_Earth_with_the_libration_of_Meeus_s_example_53a()
    {
        // 0 h terrestrial time on 12 April 1992.
        var almanac = new Almanac(new(1992, 4, 11, 23, 59, 2, TimeSpan.Zero));
        var earth = almanac.MoonAxes(0).Resolve(-1 * almanac.Moon.At(0).Position);

        Assert.Equal(368409.7, earth.Length, 0.1);
        Assert.Equal(-1.206, double.RadiansToDegrees(Math.Atan2(earth.Y, earth.X)), 0.001);
        Assert.Equal(4.194, double.RadiansToDegrees(Math.Asin(earth.Z / earth.Length)), 0.001);
    }

    [Fact]
    public void The_Taylor_series_follows_the_Moon_for_a_whole_step() => Gen.Double[-3e6, 3e6].ForAll(
        30,
        time =>
        {
            var (moon, series) = (new Almanac(DateTimeOffset.UnixEpoch).Moon, new Vector[Ephemeris.Terms]);
            moon.Expand(time, series);
            var summed = Enumerable.Reverse(series).Aggregate((sum, term) => (Ephemeris.LongestStep * sum) + term);

            Assert.InRange((summed - moon.At(time + Ephemeris.LongestStep).Position).Length, 0, 1e-8);
        });
}
