using System.Collections.ObjectModel;

namespace Leeway;

/// <summary>
/// One minimum of the variable-metric method's penalised objective. The first has no shifts, as in Logan's report.
/// </summary>
public sealed record PenaltyRound
{
    internal PenaltyRound()
    {
    }

    /// <summary>The design there.</summary>
    public IReadOnlyDictionary<string, double> Variables { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The penalty on each constraint.</summary>
    public IReadOnlyDictionary<string, PenaltyTerm> Constraints { get; internal init; } =
        ReadOnlyDictionary<string, PenaltyTerm>.Empty;
}

/// <summary>The penalty on one constraint.</summary>
public sealed record PenaltyTerm
{
    internal PenaltyTerm()
    {
    }

    /// <summary>The factor P, in the objective's units over the square of the constraint's.</summary>
    public double Factor { get; internal init; }

    /// <summary>How far the value is above (below, if negative) its shifted limit; 0 if it is not penalised.</summary>
    public double Epsilon { get; internal init; }

    /// <summary>2 P ε, with the sign of <see cref="ConstraintResult.Price"/>. Null without an objective.</summary>
    public double? Price { get; internal init; }
}
