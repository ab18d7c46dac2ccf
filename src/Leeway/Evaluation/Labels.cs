namespace Leeway.Evaluation;

/// <summary>The user's names for the parts of a numeric problem.</summary>
/// <param name="Variables">The name of each variable.</param>
/// <param name="Rows">
/// The name of the constraint that each row belongs to; both ends of a range share one. Row 0 is "objective".
/// </param>
internal sealed record Labels(IReadOnlyList<string> Variables, IReadOnlyList<string> Rows);
