using Leeway.Problems;
using static System.FormattableString;

namespace Leeway;

/// <summary>
/// What is to be optimised: variables, parameters, definitions, an objective and constraints, as formulas or as C# functions.
/// </summary>
/// <remarks>
/// A statement that is wrong in itself throws <see cref="ProblemException"/> at once, and leaves the problem as it was.
/// Formulas are read when the problem is solved or evaluated, so they may use names that are added later. A function
/// returns NaN for a design that it cannot handle. Build a problem on one thread.
/// </remarks>
public sealed partial class Problem
{
    /// <summary>Makes an empty problem.</summary>
    public Problem()
        : this(new Part())
    {
    }

    private Problem(Part part) => Part = part;

    /// <summary>A heading for reports.</summary>
    public string? Title { get; set; }

    /// <summary>
    /// Whether a loop among models may settle on a solution that it runs away from, as when the loop only states equations.
    /// By default a loop that runs away, like a snowballing weight, is a failed design. It holds for the whole problem.
    /// </summary>
    public bool AllowUnstableLoops
    {
        get => Whole.AllowsUnstableLoops;
        set => Whole.AllowsUnstableLoops = value;
    }

    /// <summary>The variables, in the order in which they were added: a subsystem's own, or all of a whole problem's.</summary>
    public IReadOnlyList<Variable> Variables => (Part.Parent is null ? Whole.Variables : Part.Variables).AsReadOnly();

    /// <summary>The parameters, in the order in which they were added: a subsystem's own, or all of a whole problem's.</summary>
    public IReadOnlyList<Parameter> Parameters => (Part.Parent is null ? Whole.Parameters : Part.Parameters).AsReadOnly();

    internal Part Part { get; }

    internal Catalogue Whole => Part.Whole;

    internal Goal Goal { get; private set; }

    internal Source? Objective { get; private set; }

    /// <summary>Those of the whole problem.</summary>
    internal IReadOnlyList<StatedModel> Models => Whole.Models;

    /// <summary>Adds a value for the optimiser to choose.</summary>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="start">Where the search begins. A start outside the bounds is moved inside, with a note.</param>
    /// <param name="min">The lower bound.</param>
    /// <param name="max">The upper bound. Equal bounds hold the variable.</param>
    /// <param name="unit">A label shown beside the value.</param>
    /// <param name="enabled">False holds the variable at its start.</param>
    public Variable Variable(
        string name, double start, double min = double.NegativeInfinity, double max = double.PositiveInfinity,
        string? unit = null, bool enabled = true) => AddVariables(name, null, (_, _) => (start, min, max), unit, enabled)[0];

    /// <summary>Adds a named constant. The result says how the optimum moves with it.</summary>
    public Parameter Parameter(string name, double value) => AddParameters(name, null, [value])[0];

    /// <summary>Names a formula, which other formulas may use and the result reports.</summary>
    public void Define(string name, string formula) => Define(name, Source.Of(Part.At("define", name), formula));

    /// <summary>Names a function's value, which formulas may use and the result reports.</summary>
    public void Define(string name, Func<Design, double> value) => Define(name, Source.Of(Part.At("define", name), value));

    /// <summary>Sets the objective: a formula to make as small as possible.</summary>
    public void Minimize(string formula) => Aim(Goal.Minimize, Source.Of(Part.At("minimize"), formula));

    /// <summary>Sets the objective: a function to make as small as possible.</summary>
    public void Minimize(Func<Design, double> value) => Aim(Goal.Minimize, Source.Of(Part.At("minimize"), value));

    /// <summary>Sets the objective: a formula to make as large as possible.</summary>
    public void Maximize(string formula) => Aim(Goal.Maximize, Source.Of(Part.At("maximize"), formula));

    /// <summary>Sets the objective: a function to make as large as possible.</summary>
    public void Maximize(Func<Design, double> value) => Aim(Goal.Maximize, Source.Of(Part.At("maximize"), value));

    /// <summary>Adds a constraint written as text.</summary>
    /// <param name="name">Any text that no other constraint has.</param>
    /// <param name="rule">Formulas compared with &lt;=, &gt;= or ==, or a range such as "1 &lt;= x &lt;= 2".</param>
    /// <param name="tolerance">By how much it may be missed, in its own units.</param>
    /// <param name="enabled">False leaves the constraint out of the search and the result, with a note.</param>
    public void Require(string name, string rule, double? tolerance = null, bool enabled = true) =>
        Require(name, Source.Of(Part.At("constraints", name), rule), [], tolerance, enabled);

    /// <summary>Adds a constraint on a function's value. Give one limit, or both ends of a range.</summary>
    /// <param name="name">Any text that no other constraint has.</param>
    /// <param name="value">The value to limit.</param>
    /// <param name="atLeast">Its lower limit.</param>
    /// <param name="atMost">Its upper limit.</param>
    /// <param name="equalTo">The one value that it must have.</param>
    /// <param name="tolerance">By how much it may be missed, in its own units.</param>
    /// <param name="enabled">False leaves the constraint out of the search and the result, with a note.</param>
    public void Require(
        string name, Func<Design, double> value, double? atLeast = null, double? atMost = null, double? equalTo = null,
        double? tolerance = null, bool enabled = true)
    {
        var place = Part.At("constraints", name);
        var limits = Checks.Limits(place, atLeast, atMost, equalTo);
        Require(name, Source.Of(place, value), limits, tolerance, enabled);
    }

    /// <summary>
    /// Wraps a costly function so that one call of it feeds the objective and every constraint. They read its result
    /// with <see cref="Design.Get"/>.
    /// </summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1822", Justification = "It is one of the statements.")]
    public Shared<T> Share<T>(Func<Design, T> compute) => new(compute ?? throw new ArgumentNullException(nameof(compute)));

    /// <summary>
    /// Makes variables the fractions of a whole: each at least 0, and together 1. No model is run off the mixture, or outside
    /// a constraint that is a linear formula of fractions alone. Starts that do not add up to 1 are scaled, with a note.
    /// </summary>
    /// <param name="name">For messages and results. No constraint may have the same.</param>
    /// <param name="fractions">Two or more of this problem's variables, which are in no other mixture.</param>
    public void Mixture(string name, params IReadOnlyList<Variable> fractions)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(fractions);
        var place = Part.At("mixtures", name);
        HashSet<Variable> seen = [];
        var refused = fractions.Where(fraction => fraction.Owner != Part || fraction.IsFraction || !seen.Add(fraction));
        foreach (var fraction in refused)
        {
            var fault = fraction.Owner == Part ? "is already a fraction of a mixture" : "belongs to another problem or subsystem";
            throw new ProblemException(place, $"'{fraction.Name}' {fault}");
        }

        Problems.Mixture.Check(place, name, fractions);
        var total = string.Join(" + ", fractions.Select(fraction => fraction.OwnName));
        Require(name, Source.Of(place, total + " == 1"), [], null, enabled: true);
        Whole.Mixtures.Add(new(Part.Prefix + name, [.. fractions.Select(fraction => fraction.Index)]));
        if (Problems.Mixture.Arrange(Part.Prefix + name, fractions) is { } note)
        {
            Whole.Remarks.Add(new(RemarkKind.ScaledStarts, note));
        }
    }

    internal void Define(string name, Source source, Each? each = null)
    {
        Part.Claim(name, "define", new Member(MemberKind.Definition, Whole.DefinitionCount, each?.Count));
        Whole.Definitions.Add(new StatedDefinition(Part.Prefix + name, source, Part, each));
        Whole.DefinitionCount += each?.Count ?? 1;
    }

    internal void Require(
        string name, Source source, IReadOnlyList<(Relation, double)> limits, double? tolerance, bool enabled, Each? each = null)
    {
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new ProblemException(source.Place, "a constraint needs a name");
        }

        if (tolerance is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new ProblemException(
                Part.At("constraints", name, "tolerance"), Invariant($"a tolerance must be a number above 0, not {tolerance}"));
        }

        if (Part.ConstraintNames.Contains(name))
        {
            throw new ProblemException(source.Place, $"there is already a constraint named '{name}'");
        }

        if (enabled)
        {
            Whole.Reserve(each?.Count ?? 1, source.Place);
            Whole.Constraints.Add(new StatedConstraint(Part.Prefix + name, source, limits, tolerance, Part, each));
        }
        else
        {
            Whole.Remarks.Add(new(
                RemarkKind.DisabledConstraint, $"The constraint {Names.WithoutIndices(Part.Prefix)}{name} is switched off."));
        }

        Part.ConstraintNames.Add(name);
    }

    private void Aim(Goal goal, Source source)
    {
        if (Part.Parent is not null)
        {
            throw new ProblemException(source.Place, "a subsystem has no objective: define its share, and use that at the top");
        }

        if (Objective is not null)
        {
            throw new ProblemException(
                source.Place, "there is already an objective: keep one, and make the other a constraint or a weighted term");
        }

        (Goal, Objective) = (goal, source);
    }
}
