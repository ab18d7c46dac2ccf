using Leeway.Problems;

namespace Leeway;

public sealed partial record SolveOptions
{
    /// <summary>How many variables of a large problem get ranges: at most, and when none is named.</summary>
    internal const int MostLeewayVariables = 100, UnnamedLeewayVariables = 10;

    /// <summary>
    /// The variables, or whole arrays, that get ranges when a problem is too large for all to have them; 100 at most. By default
    /// they are the first 10 that are in no array. In a smaller problem every variable has ranges.
    /// </summary>
    public IReadOnlyList<string> LeewayVariables { get; init => field = [.. value]; } = [];

    /// <exception cref="ProblemException">A name is not that of a variable or an array of them.</exception>
    internal void CheckLeewayVariables(IReadOnlyList<Variable> variables)
    {
        var arrays = variables.Select(variable => Names.WithoutIndices(variable.Name));
        var known = arrays.Concat(variables.Select(variable => variable.Name));
        if (LeewayVariables.Count > 0 && LeewayVariables.Except(known).FirstOrDefault() is { } name)
        {
            var hint = Spelling.Nearest(name, arrays.Distinct()) is { } near ? $"; did you mean '{near}'?" : "";
            throw new ProblemException(Place.Of("leeway", "variables"), $"there is no variable '{name}'{hint}");
        }
    }
}
