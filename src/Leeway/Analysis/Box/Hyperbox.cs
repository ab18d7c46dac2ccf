namespace Leeway.Analysis.Box;

/// <summary>A range for each variable. A position in it runs from -1 at the low end to 1 at the high end.</summary>
internal sealed record Hyperbox(double[] Low, double[] High)
{
    public double[] Centre => At(new double[Low.Length]);

    public double[] HalfWidths => [.. Low.Zip(High, (low, high) => (high - low) / 2)];

    public double[] At(double[] position) => [.. position.Select((t, j) =>
        t <= -1 ? Low[j] : t >= 1 ? High[j] : Math.Min(High[j], Low[j] + ((High[j] - Low[j]) * (t + 1) / 2)))];

    /// <summary>Whether a design is inside, or outside by no more than a share of each width.</summary>
    public bool IsNear(double[] design, double share) => design.Index().All(entry =>
        Math.Max(Low[entry.Index] - entry.Item, entry.Item - High[entry.Index])
            <= share * (High[entry.Index] - Low[entry.Index]));

    /// <summary>The same centre, with each width times its factor.</summary>
    public Hyperbox Scaled(double[] factors) => new(At(Array.ConvertAll(factors, factor => -factor)), At(factors));
}
