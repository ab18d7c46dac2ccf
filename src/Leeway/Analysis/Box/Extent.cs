namespace Leeway.Analysis.Box;

/// <summary>A range for each variable. A position in it runs from -1 at the low end to 1 at the high end.</summary>
internal sealed record Extent(double[] Low, double[] High)
{
    public double[] Centre => At(new double[Low.Length]);

    public double[] HalfWidths => [.. Low.Zip(High, (low, high) => (high - low) / 2)];

    public double[] At(double[] position) => [.. position.Select((t, j) =>
        t <= -1 ? Low[j] : t >= 1 ? High[j] : Math.Min(High[j], Low[j] + ((High[j] - Low[j]) * (t + 1) / 2)))];

    /// <summary>The same centre, with each width times its factor.</summary>
    public Extent Scaled(double[] factors) => new(At(Array.ConvertAll(factors, factor => -factor)), At(factors));
}
