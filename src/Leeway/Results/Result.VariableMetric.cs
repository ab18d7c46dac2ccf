namespace Leeway;

public sealed partial record Result
{
    /// <summary>The rounds of the method "variable-metric". Empty for other methods, and without constraints.</summary>
    public IReadOnlyList<PenaltyRound> PenaltyRounds { get; internal init; } = [];
}
