using Leeway.Evaluation;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Methods.Targeting;

/// <summary>Refuses wrong settings before any evaluation is spent.</summary>
internal static class TargetingChecks
{
    /// <summary>Of variables and limits together. The algebra is dense, and past this an iteration takes many seconds.</summary>
    public const int MostSize = 2000;

    /// <summary>Weights further from 1 than this would overflow when the misses are squared.</summary>
    public const double MostWeight = 1e30;

    public const int MostGuesses = 1000;

    /// <exception cref="ProblemException">A setting is wrong, or does not suit the problem.</exception>
    public static void Check(TargetingOptions options, DesignSpace space)
    {
        Require(
            space.Size + space.Rows - 1 <= MostSize, Place.Of("solve", "method"),
            Invariant($"targeting takes at most {MostSize} variables and limits together; use interior-point"));
        Require(options.SelectIterations is null or > 0, At("select_iterations"), "the limit must be at least 1");
        Require(options.OptimizeIterations is null or > 0, At("optimize_iterations"), "the limit must be at least 1");
        Require(
            options.OtherGuesses is >= 0 and <= MostGuesses, At("other_guesses"),
            Invariant($"the number of other guesses must be from 0 to {MostGuesses}"));
        Require(
            space.HasObjective || !options.StartOptimizing, At("start_optimizing"),
            "there is no objective to optimise; state one, or start in select mode");
        CheckWeight(options.ObjectiveWeight, At("objective_weight"));

        var problem = space.Evaluator.Problem;
        CheckWeights(options.VariableWeights, "variables", "variable", [.. problem.Variables.Select(variable => variable.Name)]);
        CheckWeights(
            options.ConstraintWeights, "constraints", "constraint",
            [.. problem.ConstraintNames, .. problem.ConstraintNames.Select(Weights.FamilyOf)]);
    }

    private static Place At(string key) => Place.Of("solve", "targeting", key);

    private static void CheckWeights(
        IReadOnlyDictionary<string, double> weights, string table, string noun, HashSet<string> names)
    {
        foreach (var (name, weight) in weights)
        {
            var place = Place.Of(table, name, "weight");
            if (!names.Contains(name))
            {
                var hint = Spelling.Nearest(name, names) is { } near ? $"; did you mean '{near}'?" : "";
                throw new ProblemException(place, $"there is no {noun} '{name}' to weight{hint}");
            }

            CheckWeight(weight, place);
        }
    }

    private static void CheckWeight(double weight, Place place) => Require(
        weight is >= 1 / MostWeight and <= MostWeight, place, Invariant($"a weight must be from 1e-30 to 1e30, not {weight}"));

    private static void Require(bool holds, Place place, string cause)
    {
        if (!holds)
        {
            throw new ProblemException(place, cause);
        }
    }
}
