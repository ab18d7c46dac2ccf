namespace Leeway.Problems;

/// <summary>A note for the user on how the problem was stated. Code tells remarks apart by their kind alone.</summary>
internal sealed record Remark(RemarkKind Kind, string Text);

internal enum RemarkKind
{
    /// <summary>The starts of a mixture's fractions were scaled to add up to 1.</summary>
    ScaledStarts,

    /// <summary>A constraint is switched off.</summary>
    DisabledConstraint,

    /// <summary>Something in a table's file had to be guessed, or was left out.</summary>
    TableReading,
}
