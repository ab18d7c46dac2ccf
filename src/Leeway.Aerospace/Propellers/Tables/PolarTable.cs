using Leeway.Aerospace.Propellers.Elements;

namespace Leeway.Aerospace.Propellers.Tables;

/// <summary>Reads a section's lift and drag against its angle of attack.</summary>
internal static class PolarTable
{
    /// <summary>Lets through 180 degrees when it is written as 3.1416 or 3.142 radians.</summary>
    private const double MostAngle = 181;

    /// <summary>Lift changes by about 0.1 for each degree. Four times that, over a whole table, betrays radians.</summary>
    private const double SteepestLift = 0.4;

    public static List<PolarPoint> Read(string text)
    {
        var rows = TextTable.Read(
            text,
            Column.Angle("alpha", MostAngle, "alpha", "alfa", "α", "aoa", "angleofattack"),
            new Column("cl", -10, 10, ("cl", 1), ("lift", 1), ("liftcoefficient", 1)),
            new Column("cd", 0, 10, ("cd", 1), ("drag", 1), ("dragcoefficient", 1)));
        var points = rows.ConvertAll(row => new PolarPoint(row.Values[0], row.Values[1], row.Values[2]));
        var travel = points.Zip(points.Skip(1), (low, high) => Math.Abs(high.Lift - low.Lift)).Sum();
        return travel <= SteepestLift * (points[^1].Attack - points[0].Attack)
            ? points
            : throw rows[^1].Key.Refusal("cl changes too fast for alpha in degrees; for radians, head the column 'alpha (rad)'");
    }
}
