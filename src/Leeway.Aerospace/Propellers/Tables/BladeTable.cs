namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>Reads a blade's geometry.</summary>
internal static class BladeTable
{
    /// <summary>A table that stops short of this has lost its last rows, or gives radii in other units.</summary>
    private const double LeastTip = 0.95;

    private const string Fractions = "; divide lengths by the tip radius";

    public static List<BladeStation> Read(string text)
    {
        var usual = new BladeStation(0, 0, 0);
        (string, double)[] chords =
            [("cr", 1), ("coverr", 1), ("chordr", 1), ("chordoverr", 1), ("cd", 2), ("chordd", 2), ("chordoverd", 2)];
        var rows = TextTable.Read(
            text,
            new Column("r/R", 0, 1, ("rr", 1), ("roverr", 1), ("radiusr", 1), ("radiusoverr", 1)) { Advice = Fractions },
            new Column("c/R", 0, 2, chords) { Advice = Fractions },
            Column.Angle("beta", 180, "beta", "β", "twist", "bladeangle", "twistfrom075r"),
            new Column("t/c", 0, 1, ("tc", 1), ("thicknessoverchord", 1)) { Default = usual.Thickness },
            Column.Angle("sweep", 70, "sweep") with { Default = usual.Sweep },
            new Column("design_cl", -2, 2, ("designcl", 1)) { Default = usual.DesignLift });
        var stations = rows.ConvertAll(row => row.Values).ConvertAll(v => new BladeStation(v[0], v[1], v[2], v[3], v[4], v[5]));
        if (stations.Max(station => Math.Abs(station.Angle)) is > 0 and < Math.PI / 2)
        {
            throw rows[0].Key.Refusal("beta is too small all along to be in degrees; for radians, head the column 'beta (rad)'");
        }

        var tip = rows[^1].Key;
        return stations[^1].Radius >= LeastTip
            ? stations
            : throw tip.Refusal($"the blade ends at r/R = {tip.Quoted}; give stations out to the tip, where r/R is 1");
    }
}
