using Leeway.Evaluation;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.LevenbergMarquardt;
using Leeway.Methods.Mixtures;
using Leeway.Methods.Multilevel;
using Leeway.Methods.Sqp;
using Leeway.Methods.Targeting;
using Leeway.Methods.VariableMetric;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Search.Plans;

/// <summary>The plan for each method's name, and the choice that "auto" makes.</summary>
internal static class MethodTable
{
    /// <summary>A dense matrix of this size takes 290 MB, and a search keeps several.</summary>
    private const int MostDense = 6000;

    /// <summary>A problem is sparse if its derivatives fill at most this share of the KKT matrix.</summary>
    private const double MostDensity = 0.2;

    private static readonly (string Name, Func<SolveOptions, DesignSpace, SearchPlan> Make)[] Plans =
    [
        ("auto", (options, space) => Suited(space) is not "sqp" and var name
            ? Choose(options with { Method = name }, space)
            : SqpOrTargetingPlan.For(options, space)),
        ("sqp", (_, _) => new(new SqpMethod()) { TriesOtherMethod = true }),
        ("interior-point", (_, _) => new(new InteriorPointMethod()) { TriesOtherMethod = true }),
        (LevenbergMarquardtMethod.StageName, (_, space) => new FitPlan(space)),
        ("variable-metric", (options, space) => new(VariableMetricMethod.For(options, space))),
        ("targeting", (options, space) =>
            new TargetingPlan(TargetingMethod.For(options, space)) { AllowsFallback = options.Targeting.Refine }),
        ("mixture", (options, space) => new(new MixtureMethod(space, options.MixtureProcedure))
        {
            // The report's own forms are chosen to see what they achieve, so no other method finishes for them.
            AllowsFallback = options.MixtureProcedure == MixtureProcedure.Improved,
        }),
        ("one-shot", (options, space) => new OneShotPlan(options, space)),

        // A search of the whole problem would undo the purpose of dividing it.
        ("multilevel", (options, space) => new(MultilevelMethod.For(options, space)) { AllowsFallback = false }),
    ];

    public static IEnumerable<string> Names => Plans.Select(plan => plan.Name);

    /// <exception cref="ProblemException">There is no such method, or it does not suit the problem.</exception>
    public static SearchPlan Choose(SolveOptions options, DesignSpace space)
    {
        var plan = Array.Find(Plans, plan => plan.Name == options.Method).Make?.Invoke(options, space)
            ?? throw Unknown(options.Method);
        var isSparse = plan.Method is MultilevelMethod || (plan.Method is InteriorPointMethod && space.HasExactDerivatives);
        var size = space.Size + space.Rows - 1;
        if (isSparse || size <= MostDense)
        {
            return plan;
        }

        var (kind, advice) = space.HasExactDerivatives
            ? ("", "use 'interior-point'")
            : (" with a model", "state the problem in formulas, or divide it into subsystems for 'multilevel'");
        throw new ProblemException(
            Place.Of("solve", "method"),
            Invariant($"'{plan.Name}' takes up to {MostDense:N0} variables and constraints together{kind}, ")
            + Invariant($"and here are {size:N0}; {advice}"));
    }

    private static string Suited(DesignSpace space) => OneShotPlan.Suits(space) ? "one-shot"
        : FitPlan.Suits(space) ? LevenbergMarquardtMethod.StageName
        : space.SuitsSparseAlgebra && (space.IsLarge || IsSmoothAndSparse(space)) ? "interior-point"
        : "sqp";

    /// <summary>
    /// Below the size at which there is no choice, SQP keeps kinks and mixtures, which it alone can follow, and problems
    /// with bounds alone, on which it takes fewer evaluations.
    /// </summary>
    private static bool IsSmoothAndSparse(DesignSpace space)
    {
        var (responses, positions) = (space.Evaluator.Problem.Responses, space.Free.Positions);
        var entries = responses.JacobianSparsity.Columns.Concat(responses.HessianSparsity.Columns).Count(j => positions[j] >= 0);
        var size = space.Size + space.Rows;
        return space.Rows > 1 && !space.HasKinks && !space.Domain.IsRestricted && entries <= MostDensity * size * size / 2;
    }

    private static ProblemException Unknown(string name) => new(
        Place.Of("solve", "method"),
        $"there is no method '{name}'; "
        + (Spelling.Nearest(name, Names) is { } near ? $"did you mean '{near}'?" : $"choose from {string.Join(", ", Names)}"));
}
