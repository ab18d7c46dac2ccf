namespace Leeway.Problems;

/// <summary>One row of a problem in one scenario.</summary>
internal sealed record ScenarioRow(int Row, double[] Scenario);

/// <summary>A region in which a constraint fails, as seen from one design.</summary>
/// <param name="At">The side that fails there, and a scenario in the middle of the region's edge.</param>
/// <param name="Share">Of the chance of failure.</param>
/// <param name="Value">That side's value in that scenario.</param>
internal sealed record FailureRegion(ScenarioRow At, double Share, double Value);

/// <summary>
/// A model of how a constraint's quantile moves with the design: the value that is passed with just the chance allowed, and that
/// must be at most 0. Each region's chance grows exponentially with its own side, so the regions combine as a log-sum-exp. With
/// one region this is the shifted constraint of Du and Chen's SORA (J. Mech. Des. 126, 2004), placed by sampling.
/// </summary>
/// <param name="Constraint">Which.</param>
/// <param name="Quantile">At the design where it was sampled.</param>
/// <param name="Scale">The rise of the quantile for which the chance grows e times.</param>
/// <param name="Regions">The likeliest first.</param>
internal sealed record QuantileModel(int Constraint, double Quantile, double Scale, FailureRegion[] Regions)
{
    /// <summary>The quantile expected, given each region's value at another design.</summary>
    public double Predict(double[] values)
    {
        double[] rises = [.. Regions.Zip(values, (region, value) => (value - region.Value) / Scale)];
        var most = rises.Max();
        return Quantile
            + (Scale * (most + Math.Log(Regions.Zip(rises, (region, rise) => region.Share * Math.Exp(rise - most)).Sum())));
    }
}

/// <summary>What a design must do beyond its nominal values. The search for scatter adds to it in rounds.</summary>
/// <param name="WorstCases">Each must hold. Those of row 0 are scenarios in which the objective may be worst.</param>
/// <param name="Quantiles">Each must be at most 0.</param>
/// <param name="Mean">How the objective's mean is taken. It has no scenarios if that is not wanted.</param>
internal sealed record ScenarioDemands(ScenarioRow[] WorstCases, QuantileModel[] Quantiles, MeanRule Mean)
{
    public IEnumerable<ScenarioRow> Rows => WorstCases
        .Concat(Quantiles.SelectMany(model => model.Regions.Select(region => region.At)))
        .Concat(Mean.Scenarios.Select(scenario => new ScenarioRow(0, scenario)));

    public bool IsSameAs(ScenarioDemands other) =>
        WorstCases.SequenceEqual(other.WorstCases) && Quantiles.SequenceEqual(other.Quantiles);
}
