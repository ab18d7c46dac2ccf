using Leeway.Methods.Targeting;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve.targeting]</c>, and the weights that variables and constraints carry for that method.</summary>
internal static class TargetingReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable(
            "select_iterations", "optimize_iterations", "start_optimizing", "other_guesses",
            "update_partials", "objective_weight", "refine");
        var options = draft.Options.Targeting;
        draft.Options = draft.Options with
        {
            Targeting = options with
            {
                SelectIterations = table["select_iterations"]?.AsCount(),
                OptimizeIterations = table["optimize_iterations"]?.AsCount(),
                StartOptimizing = table["start_optimizing"]?.AsBoolean() ?? options.StartOptimizing,
                Refine = table["refine"]?.AsBoolean() ?? options.Refine,
                OtherGuesses = table["other_guesses"] is { } guesses ? ReadGuesses(guesses) : options.OtherGuesses,
                UpdatePartials = table["update_partials"]?.AsBoolean() ?? options.UpdatePartials,
                ObjectiveWeight = table["objective_weight"] is { } weight ? ReadWeight(weight) : options.ObjectiveWeight,
            },
        };
    }

    public static double ReadWeight(Entry weight) =>
        weight.AsPositive() is >= 1 / TargetingChecks.MostWeight and <= TargetingChecks.MostWeight and var number
            ? number
            : throw weight.Fault($"{weight.Name} must be from 1e-30 to 1e30");

    /// <summary>Adds the weights of one table of variables or constraints, by their full names, to those read so far.</summary>
    public static void AddWeights(Draft draft, Dictionary<string, double> variables, Dictionary<string, double> constraints)
    {
        if (variables.Count + constraints.Count > 0)
        {
            var options = draft.Options.Targeting;
            options = options with
            {
                VariableWeights = options.VariableWeights.Concat(variables).ToDictionary(),
                ConstraintWeights = options.ConstraintWeights.Concat(constraints).DistinctBy(pair => pair.Key).ToDictionary(),
            };
            draft.Options = draft.Options with { Targeting = options };
        }
    }

    private static int ReadGuesses(Entry guesses) =>
        guesses.AsNumber() is >= 0 and <= TargetingChecks.MostGuesses and var count && double.IsInteger(count)
            ? (int)count
            : throw guesses.Fault($"{guesses.Name} must be a whole number from 0 to {TargetingChecks.MostGuesses}");
}
