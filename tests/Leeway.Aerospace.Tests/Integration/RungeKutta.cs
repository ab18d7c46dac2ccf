namespace Leeway.Aerospace.Tests.Integration;

/// <summary>The classical fourth-order method, as a second opinion that shares no code with the models.</summary>
internal static class RungeKutta
{
    public static double[] Step(Func<double, double[], double[]> rate, double x, double[] y, double h)
    {
        double[] Ahead(double[] slope, double by) => [.. y.Zip(slope, (value, change) => value + by * change)];

        var k1 = rate(x, y);
        var k2 = rate(x + h / 2, Ahead(k1, h / 2));
        var k3 = rate(x + h / 2, Ahead(k2, h / 2));
        var k4 = rate(x + h, Ahead(k3, h));
        return Ahead([.. k1.Select((first, i) => first + 2 * k2[i] + 2 * k3[i] + k4[i])], h / 6);
    }
}
