using Leeway.Numerics;
using MathNet.Numerics.Distributions;

namespace Leeway.Problems;

/// <summary>A quadrature for the objective's mean. The nominal values have the weight that the scenarios leave of 1.</summary>
/// <param name="Scenarios">In which the objective is taken.</param>
/// <param name="Weight">Of each scenario.</param>
internal sealed record MeanRule(double[][] Scenarios, double Weight)
{
    /// <summary>A power of two, so that the nominal values are left with a weight of exactly 0.</summary>
    public const int SampleSize = 128;

    public static MeanRule Nominal { get; } = new([], 0);

    public double NominalWeight => 1 - (Weight * Scenarios.Length);

    /// <summary>Taylor's mean to the second order, from each column of the correlations' factor, forwards and backwards.</summary>
    public static MeanRule SecondOrder(CompiledScatter scatter)
    {
        var scenarios =
            from axis in Matrix.Identity(scatter.Random.Length).RowList()
            let distances = scatter.Correlation?.FactorTimes(axis) ?? axis
            from sign in (int[])[1, -1]
            select Enumerable.Range(0, scatter.Values.Length)
                .Select(k => Array.IndexOf(scatter.Random, k) is >= 0 and var at ? (sign * distances[at]) + 0.0 : 0).ToArray();
        return new([.. scenarios], 0.5);
    }

    /// <summary>The average over a Latin hypercube, with each value at the middle of its stratum.</summary>
    public static MeanRule SampleAverage(ScatterFrame frame)
    {
        var random = new SeededGenerator(0);
        var normals = Array.ConvertAll(frame.Scatter.Random, _ => Enumerable.Range(0, SampleSize)
            .Select(stratum => Normal.InvCDF(0, 1, (stratum + 0.5) / SampleSize)).OrderBy(_ => random.Between(0, 1)).ToArray());
        var scenarios = Enumerable.Range(0, SampleSize).Select(k =>
            frame.With(new double[frame.Widths.Length], frame.Distances(Array.ConvertAll(normals, column => column[k]))));
        return new([.. scenarios], 1.0 / SampleSize);
    }
}
