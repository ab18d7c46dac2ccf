namespace Leeway.Evaluation;

/// <summary>Three separate things about a problem's functions, by which methods and analyses choose how to work.</summary>
/// <param name="HasExactDerivatives">
/// Whether first and second derivatives are exact. Otherwise they come from differences.
/// </param>
/// <param name="IsCheap">Whether an evaluation costs no more than the algebra around it, so that none need be saved.</param>
/// <param name="Smoothness">What is known of noise and kinks.</param>
internal readonly record struct Traits(bool HasExactDerivatives, bool IsCheap, Smoothness Smoothness)
{
    public static Traits OfFormulas(bool hasKinks) => new(true, true, hasKinks ? Smoothness.HasKinks : Smoothness.Smooth);

    /// <param name="hasKinks">Whether the formulas around the models have.</param>
    public static Traits OfModels(bool hasKinks) => new(false, false, OfFormulas(hasKinks).Smoothness | Smoothness.Unknown);
}

[Flags]
internal enum Smoothness
{
    Smooth = 0,

    /// <summary>A formula has a corner or a jump.</summary>
    HasKinks = 1,

    /// <summary>A model may have noise, kinks and stray failures, which only evaluating it can reveal.</summary>
    Unknown = 2,
}
