namespace Leeway.Problems;

/// <summary>A value as the user stated it: the text of a formula, or a C# function. Exactly one is given.</summary>
internal sealed record Source(Place Place, string? Formula, Func<Design, double>? Function)
{
    public static Source Of(Place place, string formula) =>
        new(place, formula ?? throw new ArgumentNullException(nameof(formula)), null);

    public static Source Of(Place place, Func<Design, double> function) =>
        new(place, null, function ?? throw new ArgumentNullException(nameof(function)));
}

internal sealed record StatedDefinition(string Name, Source Source);

/// <param name="Name">The constraint's name.</param>
/// <param name="Source">A whole rule as text, or a function whose value is compared with <paramref name="Limits"/>.</param>
/// <param name="Limits">Empty for a rule given as text. A range has its low end first.</param>
/// <param name="Tolerance">By how much it may be missed; null for the default.</param>
/// <param name="Enabled">Whether it takes part.</param>
internal sealed record StatedConstraint(
    string Name, Source Source, IReadOnlyList<(Relation Relation, double Limit)> Limits, double? Tolerance, bool Enabled = true);

/// <param name="Name">The prefix of its outputs.</param>
/// <param name="Model">What to run.</param>
/// <param name="Inputs">In the order of the model's own inputs.</param>
internal sealed record StatedModel(string Name, Model Model, IReadOnlyList<Source> Inputs);
