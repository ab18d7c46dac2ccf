namespace Leeway.Problems;

/// <summary>A value as the user stated it: the text of a formula, a C# function, elements or fits. Just one is given.</summary>
internal sealed record Source(Place Place, string? Formula, Func<Design, double>? Function)
{
    /// <summary>For an array that C# code computes with its slopes: that code, and each element's variables.</summary>
    public (Element Function, Variable[][] Arguments)? Elements { get; init; }

    /// <summary>For an objective that is the sum of the squares of their residuals.</summary>
    public List<StatedFit>? Fits { get; init; }

    /// <summary>How a reader of the result would know it; null for C# code.</summary>
    public string? Text => Fits is null ? Formula
        : Fits.TrueForAll(fit => fit.Loss == RobustLoss.None) ? "the sum of squared residuals"
        : "the robust sum of squared residuals";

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

/// <param name="Name">The name of this set of measurements.</param>
/// <param name="Each">How it is repeated, if it is.</param>
/// <param name="Model">The model's value at each element, counted from 0.</param>
/// <param name="Measured">The measurement likewise.</param>
/// <param name="Sigma">Its standard deviation likewise, if that is known.</param>
/// <param name="Against">What the plots show along their width, if the user chose that.</param>
/// <param name="Loss">How outliers are counted.</param>
internal sealed record StatedFit(
    string Name,
    Each? Each,
    Func<int, Source> Model,
    Func<int, Source> Measured,
    Func<int, Source>? Sigma,
    Source? Against,
    RobustLoss Loss);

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
