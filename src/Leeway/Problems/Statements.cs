namespace Leeway.Problems;

/// <summary>A value as the user stated it: the text of a formula, a C# function, or elements. Exactly one is given.</summary>
internal sealed record Source(Place Place, string? Formula, Func<Design, double>? Function)
{
    /// <summary>For an array that C# code computes with its slopes: that code, and each element's variables.</summary>
    public (Element Function, Variable[][] Arguments)? Elements { get; init; }

    public static Source Of(Place place, string formula) =>
        new(place, formula ?? throw new ArgumentNullException(nameof(formula)), null);

    public static Source Of(Place place, Func<Design, double> function) =>
        new(place, null, function ?? throw new ArgumentNullException(nameof(function)));
}

internal sealed record StatedDefinition(string Name, Source Source, Part Owner, Each? Each);

/// <param name="Name">The constraint's name.</param>
/// <param name="Source">A whole rule as text, or a function whose value is compared with <paramref name="Limits"/>.</param>
/// <param name="Limits">Empty for a rule given as text. A range has its low end first.</param>
/// <param name="Tolerance">By how much it may be missed; null for the default.</param>
/// <param name="Owner">Where its names are looked up.</param>
/// <param name="Each">How it is repeated, if it is.</param>
internal sealed record StatedConstraint(
    string Name,
    Source Source,
    IReadOnlyList<(Relation Relation, double Limit)> Limits,
    double? Tolerance,
    Part Owner,
    Each? Each);

/// <param name="Name">The prefix of its outputs.</param>
/// <param name="Model">What to run.</param>
/// <param name="Inputs">In the order of the model's own inputs, or else of <paramref name="Layout"/>.</param>
/// <param name="Owner">Where the names in its inputs are looked up.</param>
/// <param name="Cases">The index that its inputs may use, if it has one.</param>
/// <param name="Layout">Given if this stands for all the cases together.</param>
internal sealed record StatedModel(
    string Name, Model Model, IReadOnlyList<ModelInput> Inputs, Part Owner, Each? Cases = null, CaseLayout? Layout = null)
{
    public int OutputCount => Model.Outputs.Count * (Layout is null ? 1 : Cases!.Count);

    /// <summary>What one run of the problem evaluates.</summary>
    public Model ForRun() => Layout is null ? Model : new CaseModel(Name, Model, Cases!, Layout);
}
