namespace Leeway.Problems;

/// <summary>The scatter about one design.</summary>
/// <param name="scatter">What scatters.</param>
/// <param name="nominal">The variables and parameters.</param>
internal sealed class ScatterFrame(CompiledScatter scatter, double[] nominal)
{
    private readonly Func<double, double>[] marginals =
        Array.ConvertAll(scatter.Values, value => Marginal.Of(value.Spread, nominal[value.Column]));

    public CompiledScatter Scatter => scatter;

    public double[] Nominal => nominal;

    /// <summary>Each value's tolerance or standard deviation.</summary>
    public double[] Widths { get; } = Array.ConvertAll(scatter.Values, value => value.Spread.WidthAt(nominal[value.Column]));

    /// <summary>
    /// The random values' distances from the nominal ones, in their widths, for independent standard normal values.
    /// </summary>
    public double[] Distances(ReadOnlySpan<double> normals)
    {
        var distances = scatter.Correlation?.FactorTimes(normals) ?? normals.ToArray();
        for (var k = 0; k < distances.Length; k++)
        {
            distances[k] = marginals[scatter.Random[k]](distances[k]);
        }

        return distances;
    }

    /// <summary>A scenario with the random values moved to these distances.</summary>
    public double[] With(double[] scenario, double[] distances)
    {
        var moved = (double[])scenario.Clone();
        for (var k = 0; k < distances.Length; k++)
        {
            moved[scatter.Random[k]] = distances[k];
        }

        return moved;
    }

    /// <summary>
    /// A value in a scenario is its nominal one times a factor, plus an offset. This holds as the design moves.
    /// </summary>
    public (double Factor, double Offset) Map(int value, double distance)
    {
        var (_, column, spread) = scatter.Values[value];
        var move = distance * spread.Amount;
        return spread.IsRelative ? (1 + (nominal[column] < 0 ? -move : move), 0) : (1, move);
    }

    /// <summary>The variables and parameters in a scenario.</summary>
    public double[] Inputs(double[] scenario)
    {
        var inputs = (double[])nominal.Clone();
        for (var k = 0; k < scenario.Length; k++)
        {
            var (factor, offset) = Map(k, scenario[k]);
            inputs[scatter.Values[k].Column] = (factor * nominal[scatter.Values[k].Column]) + offset;
        }

        return inputs;
    }
}
