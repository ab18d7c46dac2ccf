using Leeway.Problems;

namespace Leeway.Results;

/// <summary>The parts of a problem that a reader of its result needs, and that the result does not otherwise give.</summary>
internal sealed record Statement(
    string? Title,
    Goal Goal,
    string? Objective,
    IReadOnlyDictionary<string, StatedVariable> Variables,
    IReadOnlyDictionary<string, double> Parameters,
    IReadOnlyDictionary<string, string[]> Mixtures)
{
    public static Statement Of(Problem problem) => new(
        problem.Title, problem.Goal, problem.Objective?.Text,
        problem.Whole.Variables.ToDictionary(
            variable => variable.Name, variable => new StatedVariable(variable.Start, variable.Min, variable.Max, variable.Unit)),
        problem.Whole.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value),
        problem.Whole.Mixtures.ToDictionary(
            mixture => mixture.Name, mixture => Array.ConvertAll(mixture.Fractions, j => problem.Whole.Variables[j].Name)));
}

/// <summary>A variable's start, bounds and unit. An absent bound is infinite.</summary>
internal sealed record StatedVariable(double Start, double Min, double Max, string? Unit);
