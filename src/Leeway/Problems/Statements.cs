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

/// <summary>The values of an index for which a statement is repeated.</summary>
internal sealed record Each(string Index, int First, int Count)
{
    /// <summary>The index of an array that is given by its size.</summary>
    public const string ElementIndex = "i";

    public static Each Element(int size) => new(ElementIndex, 1, size);

    /// <summary>The name of a statement's element, counted from 0. A statement that is not repeated has one.</summary>
    public static string Name(string name, Each? each, int element) =>
        each is null ? name : Names.Element(name, each.First + element);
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
/// <param name="Inputs">In the order of the model's own inputs.</param>
/// <param name="Owner">Where the names in its inputs are looked up.</param>
internal sealed record StatedModel(string Name, Model Model, IReadOnlyList<Source> Inputs, Part Owner);
