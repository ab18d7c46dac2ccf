using Leeway.Analysis.Verdicts;
using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.Mixtures;
using Leeway.Methods.Multilevel;
using Leeway.Methods.OneShot;
using Leeway.Methods.Sqp;
using Leeway.Methods.Targeting;
using Leeway.Methods.VariableMetric;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

/// <summary>The methods by name, and the choice that "auto" makes.</summary>
internal static class MethodTable
{
    /// <summary>A dense matrix of this size takes 290 MB, and a search keeps several.</summary>
    private const int MostDense = 6000;

    private static readonly (string Name, Func<SolveOptions, DesignSpace, IMethod> Make)[] Methods =
    [
        ("auto", (options, space) => Suited(space) is not "sqp" and var name
            ? Choose(options with { Method = name }, space)
            : SqpOrTargeting.For(options, space)),
        ("sqp", (_, _) => new SqpMethod()),
        ("interior-point", (_, _) => new InteriorPointMethod()),
        ("variable-metric", VariableMetricMethod.For),
        ("targeting", TargetingMethod.For),
        ("mixture", (_, space) => new MixtureMethod(space)),
        ("one-shot", (options, space) => new OneShotMethod(options, space)),
        ("multilevel", MultilevelMethod.For),
    ];

    public static IEnumerable<string> Names => Methods.Select(method => method.Name);

    /// <exception cref="ProblemException">There is no such method, or it does not suit the problem.</exception>
    public static IMethod Choose(SolveOptions options, DesignSpace space)
    {
        var method = Array.Find(Methods, method => method.Name == options.Method).Make?.Invoke(options, space)
            ?? throw Unknown(options.Method);
        var isSparse = method is MultilevelMethod || (method is InteriorPointMethod && space.IsExact);
        var size = space.Size + space.Rows - 1;
        if (isSparse || size <= MostDense)
        {
            return method;
        }

        var (kind, advice) = space.IsExact
            ? ("", "use 'interior-point'")
            : (" with a model", "state the problem in formulas, or divide it into subsystems for 'multilevel'");
        throw new ProblemException(
            Place.Of("solve", "method"),
            Invariant($"'{method.Name}' takes up to {MostDense:N0} variables and constraints together{kind}, ")
            + Invariant($"and here are {size:N0}; {advice}"));
    }

    private static string Suited(DesignSpace space) => OneShotMethod.Suits(space) ? "one-shot"
        : Certificate.IsLarge(space) && space.IsExact ? "interior-point" : "sqp";

    private static ProblemException Unknown(string name) => new(
        Place.Of("solve", "method"),
        $"there is no method '{name}'; "
        + (Spelling.Nearest(name, Names) is { } near ? $"did you mean '{near}'?" : $"choose from {string.Join(", ", Names)}"));
}
