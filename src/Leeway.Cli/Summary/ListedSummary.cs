using Leeway.Cli.Terminal;

namespace Leeway.Cli.Summary;

/// <summary>One listed variable or choice of a row, with the values that were examined.</summary>
/// <param name="Name">As in the result.</param>
/// <param name="Chosen">The number, or the row's name.</param>
/// <param name="Unit">Empty for a row.</param>
/// <param name="Values">Empty if it is held.</param>
internal sealed record ListedVariableSummary(string Name, string Chosen, string Unit, IReadOnlyList<ListedValue> Values)
{
    /// <summary>The screen cuts a longer cell short.</summary>
    private const int WidestList = 48;

    /// <summary>The other values that are acceptable with the rest held; empty if that was not examined.</summary>
    public string Alone => Values.Count(value => value.Alone is not null) > 1 ? Others(value => value.Alone == true) : "";

    /// <summary>The further values that are acceptable only with the rest readjusted.</summary>
    public string Readjusted => Others(value => value.Readjusted && value.Alone != true);

    /// <summary>A listed number is shown with all its digits.</summary>
    public static string Show(double value) => Figures.Of(value, digits: 12);

    public static string Show(ListedValue value) => value.Row ?? Show(value.Value ?? double.NaN);

    /// <summary>As many as fit in a cell, or the ends of a long run of numbers.</summary>
    private string Others(Func<ListedValue, bool> holds)
    {
        var others = Values.Where(value => holds(value) && Show(value) != Chosen).Select(Show).ToList();
        string First(int count) => $"{string.Join(", ", others[..count])} and {Figures.Of(others.Count - count)} more";
        return others switch
        {
            [] => "none",
            _ when others.Count < Wording.MostNames && Wording.List(others) is { Length: <= WidestList } all => all,
            [var low, .., var high] when Values[0].Row is null => $"{Figures.Count(others.Count, "value")} from {low} to {high}",
            _ => Enumerable.Range(1, others.Count - 1).Select(First).LastOrDefault(text => text.Length <= WidestList)
                ?? Wording.List(others),
        };
    }
}

/// <summary>What is said of the listed variables: their values, their leeway, the runners-up and what the lists cost.</summary>
internal sealed class ListedSummary(ResultSummary summary)
{
    private readonly Result result = summary.Result;

    /// <summary>The free ones in the order stated, and then the choices that are held.</summary>
    public List<ListedVariableSummary> Variables => field ??=
    [
        .. from name in (result.Listed?.Values.Keys ?? []).Union(result.Choices.Keys)
           select new ListedVariableSummary(
               name, ValueOf(name, result.Variables, result.Choices), summary.UnitOf(name),
               result.Listed?.Values.GetValueOrDefault(name) ?? []),
    ];

    /// <summary>The variables that are neither listed nor the columns of a chosen row.</summary>
    public IReadOnlyDictionary<string, double> Continuous => field ??= Variables.Count == 0 ? result.Variables : result.Variables
        .Where(pair => result.Listed?.Values.ContainsKey(pair.Key) != true && ChoiceOf(pair.Key) is null).ToDictionary();

    public IReadOnlyList<RunnerUp> RunnersUp => result.Listed?.RunnersUp ?? [];

    /// <summary>Whether other values were examined.</summary>
    public bool HasLeeway => Variables.Exists(variable => variable.Values.Count > 1);

    public string Explanation => $"A value is acceptable if a design with it meets every constraint{Closeness}."
        + " Each was checked on the real model." + result.Depth switch
        {
            Depth.Full => "",
            Depth.Verify => " Readjusted designs are only those that the search came upon; --depth full seeks more.",
            _ => " These are only designs that the search came upon; --depth verify tries the values next to each.",
        };

    /// <summary>What the lists cost against the continuous optimum; null if that is not known.</summary>
    public string? Cost => summary.IsFeasible && (result.Objective, result.Listed?.RelaxedObjective) is ({ } listed, { } relaxed)
        ? Math.Abs(listed - relaxed) <= 1e-6 * Math.Abs(listed)
            ? "The lists cost nothing: values between the listed ones were found to gain no more."
            : $"With values between the listed ones the objective would be {Figures.Of(relaxed)}, "
                + $"so the lists cost {Worse(listed, relaxed)}."
        : null;

    /// <summary>The headline of an optimum, after its first word.</summary>
    public string? Claim => result.Listed?.Proof switch
    {
        ListedProof.Proved => "proved best on the lists",
        ListedProof.EveryCombination => "the best of every combination on the lists",
        ListedProof.NoBetterNeighbour => "no neighbour on the lists is better",
        _ => null,
    };

    private string Closeness => result.Listed?.Loss is > 0 and var loss ? $" and is within {Wording.Rough(loss)} of the best"
        : result.Objective is null ? ""
        : " and is as good as the best";

    /// <summary>The numbers of a chosen row; empty for a listed number.</summary>
    public string Properties(string choice) => string.Join(", ", result.Variables.Where(pair => ChoiceOf(pair.Key) == choice)
        .Select(pair => $"{pair.Key[(choice.Length + 1)..]} {Figures.Of(pair.Value)} {summary.UnitOf(pair.Key)}".TrimEnd()));

    /// <summary>By how much a runner-up is worse.</summary>
    public string Behind(RunnerUp other) => (other.Objective, result.Objective) is ({ } own, { } best) ? Worse(own, best) : "";

    /// <summary>The listed values in which a runner-up differs.</summary>
    public string Differences(RunnerUp other) => Wording.List(
        from variable in Variables
        let value = ValueOf(variable.Name, other.Variables, other.Choices)
        where value != variable.Chosen
        select $"{variable.Name} = {value}");

    private static string ValueOf(
        string name, IReadOnlyDictionary<string, double> variables, IReadOnlyDictionary<string, string> choices) =>
        choices.GetValueOrDefault(name) ?? ListedVariableSummary.Show(variables.GetValueOrDefault(name, double.NaN));

    private static string Worse(double value, double than) => Wording.Rough(Math.Abs(value - than))
        + (Math.Abs((value - than) / than) is > 0 and < 10 and var share ? $" ({Wording.Percent(share)})" : "");

    private string? ChoiceOf(string variable) =>
        variable.LastIndexOf('.') is > 0 and var dot && result.Choices.ContainsKey(variable[..dot]) ? variable[..dot] : null;
}
