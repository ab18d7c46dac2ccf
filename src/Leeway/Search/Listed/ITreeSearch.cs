namespace Leeway.Search.Listed;

/// <summary>What a tree left open.</summary>
/// <param name="Bound">
/// No combination that it left out is below both this and the cutoff, if its relaxations were solved globally.
/// </param>
/// <param name="Nodes">How many nodes it solved.</param>
/// <param name="Share">The share of its usual effort that this took.</param>
internal readonly record struct TreeOutcome(double Bound, int Nodes, double Share);

/// <summary>
/// A search of a region by branch and bound. The designs that it finds are kept by the <see cref="ListedSpace"/>.
/// </summary>
internal interface ITreeSearch
{
    /// <summary>The best objective with the listed variables relaxed, once that is known.</summary>
    double? Relaxed { get; }

    /// <summary>The bound of the latest search, which holds even if the run ended during it.</summary>
    TreeOutcome Outcome { get; }

    /// <param name="region">What is open to each listed variable.</param>
    /// <param name="cutoff">Only objectives below this are sought. It may fall as designs are found.</param>
    /// <param name="share">The share of its usual effort that it may take.</param>
    void Search(Alternatives[] region, Func<double> cutoff, double share);
}
