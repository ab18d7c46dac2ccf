namespace Leeway.Problems;

/// <summary>Where one number that a model takes comes from.</summary>
/// <param name="Source">Its formula.</param>
/// <param name="Element">For a formula that feeds a whole array, which element this is, from 1.</param>
/// <param name="Length">
/// If the formula is an array's name, how long that must be. Otherwise the formula knows the element as <c>i</c>.
/// </param>
internal sealed record ModelInput(Source Source, int? Element = null, int? Length = null)
{
    /// <summary>The case that it belongs to, from 0.</summary>
    public int Case { get; init; }

    /// <summary>The key of a formula that gives each element of an array in turn.</summary>
    public static string EachElementOf(string array) => $"{array}[{Each.ElementIndex}]";

    /// <summary>The arrays that a model may be given, each with its elements.</summary>
    public static Dictionary<string, IReadOnlyList<string>> ArraysOf(Model model)
    {
        var inputs = model.Inputs.ToHashSet();
        return Names.ArraysIn(inputs)
            .Select(array => (array.Key, (IReadOnlyList<string>)[.. Names.Elements(array.Key, array.Value)]))
            .Concat(model.NamedArrays.Where(array => array.Value.Any(inputs.Contains)).Select(array => (array.Key, array.Value)))
            .Where(array => !inputs.Contains(array.Key)).DistinctBy(array => array.Key).ToDictionary();
    }

    /// <summary>One for each of the model's inputs.</summary>
    /// <exception cref="ProblemException">An input has no formula, or a formula no input.</exception>
    public static ModelInput[] Match(Part part, string name, Model model, IReadOnlyDictionary<string, string> formulas)
    {
        var membership = ArraysOf(model)
            .SelectMany(array =>
                array.Value.Select((input, k) => (Input: input, Array: array.Key, Index: k + 1, array.Value.Count)))
            .DistinctBy(element => element.Input).ToDictionary(element => element.Input);
        (string Key, int? Element, int? Length) Feed(string input) =>
            formulas.ContainsKey(input) || !membership.TryGetValue(input, out var element) ? (input, null, null)
            : formulas.ContainsKey(EachElementOf(element.Array)) ? (EachElementOf(element.Array), element.Index, null)
            : formulas.ContainsKey(element.Array) ? (element.Array, element.Index, element.Count)
            : Names.AsElement(input) is null || formulas.ContainsKey(Names.Element(element.Array, 1)) ? (input, null, null)
            : (element.Array, null, null);

        var feeds = model.Inputs.Select(Feed).ToList();
        Checks.Connections(part, name, [.. feeds.Select(feed => feed.Key).Distinct()], formulas.Keys);
        var sources = formulas.ToDictionary(
            formula => formula.Key, formula => Source.Of(part.At("models", name, "inputs", formula.Key), formula.Value));
        return [.. feeds.Select(feed => new ModelInput(sources[feed.Key], feed.Element, feed.Length))];
    }
}
