using Leeway.Formulas;
using Leeway.Problems;

namespace Leeway;

/// <summary>States many alike things at once: variables, definitions, constraints, fits, load cases and subsystems.</summary>
/// <remarks>
/// Sizes, ranges, starts and bounds are formulas of parameters. They are worked out at once, so add those parameters first.
/// Elements are named <c>name[1]</c>, <c>name[2]</c> and so on, while the lists that are returned count from 0, as C# does.
/// </remarks>
public static class Arrays
{
    /// <summary>Adds an array of variables. In the start and the bounds, <c>i</c> is the element's index.</summary>
    /// <param name="problem">What to add them to.</param>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="size">How many there are, such as "n + 1".</param>
    /// <param name="start">Where the search begins, such as "i / n".</param>
    /// <param name="min">The lower bound, if any.</param>
    /// <param name="max">The upper bound, if any.</param>
    /// <param name="unit">A label shown beside the values.</param>
    /// <param name="enabled">False holds them all at their starts.</param>
    public static IReadOnlyList<Variable> VariableArray(
        this Problem problem, string name, string size, string start, string? min = null, string? max = null, string? unit = null,
        bool enabled = true)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(start);
        var part = problem.Part;
        Func<int, double> Read(string? text, string key, double absent) => text is null
            ? _ => absent
            : ConstantEvaluator.Numbers(text, part, part.At("variables", name, key), isArray: true, isBound: key != "start");

        var count = ConstantEvaluator.Size(size, part, part.At("variables", name, "size"), least: 1);
        var (starts, mins, maxes) = (
            Read(start, "start", 0), Read(min, "min", double.NegativeInfinity), Read(max, "max", double.PositiveInfinity));
        return problem.AddVariables(name, count, (i, _) => (starts(i), mins(i), maxes(i)), unit, enabled);
    }

    /// <summary>Names an array of values. In <paramref name="formula"/>, <c>i</c> is the element's index.</summary>
    public static void DefineArray(this Problem problem, string name, string size, string formula)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var count = ConstantEvaluator.Size(size, problem.Part, problem.Part.At("define", name, "size"), least: 0);
        problem.Define(name, Source.Of(problem.Part.At("define", name), formula), Each.Element(count));
    }

    /// <summary>
    /// Names an array whose elements C# code computes, each from a few variables, with its derivatives. Formulas use it as
    /// any other array, and the problem stays sparse. Second derivatives are differences of the first, element by element.
    /// </summary>
    /// <param name="problem">What to add it to.</param>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="arguments">For each element, up to 64 different variables of this problem or its ancestors.</param>
    /// <param name="element">The code. It is called at once, to check its slopes at the start against its values.</param>
    /// <exception cref="ProblemException">The arguments do not fit, or a slope is wrong.</exception>
    public static void DefineArray(
        this Problem problem, string name, IEnumerable<IReadOnlyList<Variable>> arguments, Element element)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(arguments);
        ArgumentNullException.ThrowIfNull(element);
        var (place, owners) = (problem.Part.At("define", name), new HashSet<Part>());
        for (var part = problem.Part; part is not null; part = part.Parent)
        {
            owners.Add(part);
        }

        Variable[][] lists = [.. arguments.Take(Catalogue.MostItems + 1).Select(list => list.ToArray())];
        var each = Each.Element(Checks.Size(lists.Length, 0, place));
        foreach (var (index, list) in lists.Index())
        {
            var fault = list.Length > ElementCall.MostArguments ? $"more than {ElementCall.MostArguments} variables"
                : list.Distinct().Count() < list.Length ? "a variable twice"
                : Array.Find(list, variable => !owners.Contains(variable.Owner)) is { } other
                    ? $"'{other}', which belongs elsewhere"
                : null;
            if (fault is not null)
            {
                throw new ProblemException(place, $"element {index} has {fault}");
            }

            ElementCall.Of(element, index, lists).Check(place);
        }

        problem.Define(name, new Source(place, null, null) { Elements = (element, lists) }, each);
    }

    /// <summary>Adds a constraint for each value of an index, which is named after that value.</summary>
    /// <param name="problem">What to add them to.</param>
    /// <param name="name">Any text that no other constraint has.</param>
    /// <param name="each">The index and its range, such as "i in 1..n - 1", or several: "k in 1..2, i in 1..n".</param>
    /// <param name="rule">Such as "x[i] &lt;= x[i + 1]".</param>
    /// <param name="tolerance">By how much each may be missed, in its own units.</param>
    /// <param name="enabled">False leaves them out of the search and the result, with a note.</param>
    public static void RequireEach(
        this Problem problem, string name, string each, string rule, double? tolerance = null, bool enabled = true)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var part = problem.Part;
        var range = ConstantEvaluator.Range(each, part, part.At("constraints", name, "each"));
        problem.Require(name, Source.Of(part.At("constraints", name), rule), [], tolerance, enabled, range);
    }

    /// <summary>
    /// Fits a formula to measurements: the objective becomes the sum of the squared residuals. Several fits add up.
    /// </summary>
    /// <param name="problem">What to add it to.</param>
    /// <param name="name">Any text that no other fit has.</param>
    /// <param name="model">Such as "a * exp(-b * data.t[i])".</param>
    /// <param name="measured">Such as "data.y[i]".</param>
    /// <param name="each">The index and its range, such as "i in 1..data.rows", or several. Null for one measurement.</param>
    /// <param name="sigma">The measurement's standard deviation, if known. It divides the residual.</param>
    /// <param name="robust">How outliers are counted.</param>
    /// <param name="against">What a report plots the data against. By default it is the column that the model reads.</param>
    public static void Fit(
        this Problem problem, string name, string model, string measured, string? each = null, string? sigma = null,
        RobustLoss robust = RobustLoss.None, string? against = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var part = problem.Part;
        Func<int, Source> Everywhere(string key, string formula)
        {
            var source = Source.Of(part.At("fit", name, key), formula);
            return _ => source;
        }

        problem.AddFit(new(
            name, each is null ? null : ConstantEvaluator.Range(each, part, part.At("fit", name, "each")),
            Everywhere("model", model), Everywhere("measured", measured), sigma is null ? null : Everywhere("sigma", sigma),
            against is null ? null : Source.Of(part.At("fit", name, "against"), against), robust));
    }

    /// <summary>
    /// Adds a model that is run for each value of an index, such as a load case. Formulas know its outputs as
    /// <c>name[k].output</c>. The cases of a costly model run side by side, within <see cref="SolveOptions.Jobs"/>.
    /// </summary>
    /// <param name="problem">What to add it to.</param>
    /// <param name="name">The prefix of its outputs.</param>
    /// <param name="each">The index and its range, such as "k in 1..2".</param>
    /// <param name="model">What to run.</param>
    /// <param name="inputs">As for <see cref="Problem.Model"/>. The formulas may use the index.</param>
    public static void ModelEach(
        this Problem problem, string name, string each, Model model, IReadOnlyDictionary<string, string> inputs)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var cases = ConstantEvaluator.Cases(each, problem.Part, problem.Part.At("models", name, "each"));
        problem.AddModel(name, model, inputs, cases);
    }

    /// <summary>Adds a <see cref="Problem.Subsystem"/> for each value of an index, which its formulas may use.</summary>
    /// <param name="problem">Their parent.</param>
    /// <param name="name">No model or other subsystem beside them may have the same.</param>
    /// <param name="each">The index and its range, such as "k in 1..n".</param>
    /// <param name="method">The method for each, where it is optimised on its own.</param>
    public static IReadOnlyList<Problem> Subsystems(this Problem problem, string name, string each, string? method = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var range = ConstantEvaluator.SingleRange(each, problem.Part, problem.Part.At("subsystems", name, "each"));
        return problem.AddSubsystems(name, range, method);
    }
}
