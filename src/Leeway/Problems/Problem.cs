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
public sealed class Problem
{
    private readonly List<Variable> variables = [];
    private readonly List<Parameter> parameters = [];
    private readonly List<StatedDefinition> definitions = [];
    private readonly List<StatedConstraint> constraints = [];
    private readonly HashSet<string> constraintNames = [];
    private readonly OrderedDictionary<string, StatedModel> models = [];
    private readonly List<Mixture> mixtures = [];
    private readonly List<string> notes = [];

    /// <summary>What each name in formulas stands for, in words.</summary>
    private readonly Dictionary<string, string> kinds = [];

    /// <summary>A heading for reports.</summary>
    public string? Title { get; set; }

    /// <summary>The variables, in the order in which they were added.</summary>
    public IReadOnlyList<Variable> Variables => variables.AsReadOnly();

    /// <summary>The parameters, in the order in which they were added.</summary>
    public IReadOnlyList<Parameter> Parameters => parameters.AsReadOnly();

    internal Goal Goal { get; private set; }

    internal Source? Objective { get; private set; }

    internal IReadOnlyList<StatedDefinition> Definitions => definitions;

    internal IReadOnlyList<StatedConstraint> Constraints => constraints;

    internal IReadOnlyList<StatedModel> Models => models.Values;

    internal IReadOnlyList<string> Notes =>
    [
        .. notes,
        .. variables.Where(variable => variable.Start != variable.StatedStart).Select(variable =>
            Invariant($"The start of {variable.Name}, {variable.StatedStart}, is outside its bounds and was moved to {variable.Start}.")),
    ];

    internal IReadOnlyList<Mixture> Mixtures => mixtures;

    /// <summary>Adds a value for the optimiser to choose.</summary>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="start">Where the search begins. A start outside the bounds is moved inside, with a note.</param>
    /// <param name="min">The lower bound.</param>
    /// <param name="max">The upper bound. Equal bounds hold the variable.</param>
    /// <param name="unit">A label shown beside the value.</param>
    /// <param name="enabled">False holds the variable at its start.</param>
    public Variable Variable(
        string name, double start, double min = double.NegativeInfinity, double max = double.PositiveInfinity,
        string? unit = null, bool enabled = true)
    {
        Checks.Finite(start, Place.Of("variables", name, "start"), "the start");
        Checks.Bounds(name, min, max);
        Claim(name, "variables", "a variable");
        variables.Add(new Variable(name, start, min, max, unit));
        if (!enabled)
        {
            variables[^1].Confine(variables[^1].Start, variables[^1].Start, start);
        }

        return variables[^1];
    }

    /// <summary>Adds a named constant. The result says how the optimum moves with it.</summary>
    public Parameter Parameter(string name, double value)
    {
        Checks.Finite(value, Place.Of("parameters", name), "a parameter");
        Claim(name, "parameters", "a parameter");
        parameters.Add(new Parameter(name, value));
        return parameters[^1];
    }

    /// <summary>Names a formula, which other formulas may use and the result reports.</summary>
    public void Define(string name, string formula) => Define(name, Source.Of(Place.Of("define", name), formula));

    /// <summary>Names a function's value, which formulas may use and the result reports.</summary>
    public void Define(string name, Func<Design, double> value) => Define(name, Source.Of(Place.Of("define", name), value));

    /// <summary>Sets the objective: a formula to make as small as possible.</summary>
    public void Minimize(string formula) => Aim(Goal.Minimize, Source.Of(Place.Of("minimize"), formula));

    /// <summary>Sets the objective: a function to make as small as possible.</summary>
    public void Minimize(Func<Design, double> value) => Aim(Goal.Minimize, Source.Of(Place.Of("minimize"), value));

    /// <summary>Sets the objective: a formula to make as large as possible.</summary>
    public void Maximize(string formula) => Aim(Goal.Maximize, Source.Of(Place.Of("maximize"), formula));

    /// <summary>Sets the objective: a function to make as large as possible.</summary>
    public void Maximize(Func<Design, double> value) => Aim(Goal.Maximize, Source.Of(Place.Of("maximize"), value));

    /// <summary>Adds a constraint written as text.</summary>
    /// <param name="name">Any text that no other constraint has.</param>
    /// <param name="rule">Formulas compared with &lt;=, &gt;= or ==, or a range such as "1 &lt;= x &lt;= 2".</param>
    /// <param name="tolerance">By how much it may be missed, in its own units.</param>
    /// <param name="enabled">False leaves the constraint out of the search and the result, with a note.</param>
    public void Require(string name, string rule, double? tolerance = null, bool enabled = true) =>
        Require(new StatedConstraint(name, Source.Of(Place.Of("constraints", name), rule), [], tolerance, enabled));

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
        var place = Place.Of("constraints", name);
        var limits = Checks.Limits(place, atLeast, atMost, equalTo);
        Require(new StatedConstraint(name, Source.Of(place, value), limits, tolerance, enabled));
    }

    /// <summary>Adds a model, whose outputs formulas know as <c>name.output</c>.</summary>
    /// <param name="name">The prefix of its outputs.</param>
    /// <param name="model">What to run.</param>
    /// <param name="inputs">A formula for each of the model's inputs, by the input's name.</param>
    public void Model(string name, Model model, IReadOnlyDictionary<string, string> inputs)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(inputs);
        Names.Check(name, Place.Of("models", name));
        Checks.Connections(name, model, inputs);
        var sources = model.Inputs.Select(input => Source.Of(Place.Of("models", name, "inputs", input), inputs[input]));
        if (!models.TryAdd(name, new StatedModel(name, model, [.. sources])))
        {
            throw new ProblemException(Place.Of("models", name), $"there is already a model named '{name}'");
        }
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
        var (place, taken) = (Place.Of("mixtures", name), mixtures.SelectMany(mixture => mixture.Fractions).ToHashSet());
        int[] indices = [.. fractions.Select(fraction => variables.IndexOf(fraction))];
        foreach (var (fraction, index) in fractions.Zip(indices).Where(pair => pair.Second < 0 || !taken.Add(pair.Second)))
        {
            throw new ProblemException(place, $"'{fraction.Name}' " + (index < 0 ? "belongs to another problem" : "is already a fraction of a mixture"));
        }

        Problems.Mixture.Check(name, fractions);
        Require(new StatedConstraint(name, Source.Of(place, string.Join(" + ", fractions) + " == 1"), [], null));
        mixtures.Add(new(name, indices));
        if (Problems.Mixture.Arrange(name, fractions) is { } note)
        {
            notes.Add(note);
        }
    }

    private void Define(string name, Source source)
    {
        Claim(name, "define", "a definition");
        definitions.Add(new StatedDefinition(name, source));
    }

    private void Aim(Goal goal, Source source)
    {
        if (Objective is not null)
        {
            throw new ProblemException(
                source.Place, "there is already an objective: keep one, and make the other a constraint or a weighted term");
        }

        (Goal, Objective) = (goal, source);
    }

    private void Require(StatedConstraint constraint)
    {
        var (name, place) = (constraint.Name, constraint.Source.Place);
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new ProblemException(place, "a constraint needs a name");
        }

        if (constraint.Tolerance is { } tolerance && !(double.IsFinite(tolerance) && tolerance > 0))
        {
            throw new ProblemException(
                Place.Of("constraints", name, "tolerance"), Invariant($"a tolerance must be a number above 0, not {tolerance}"));
        }

        if (!constraintNames.Add(name))
        {
            throw new ProblemException(place, $"there is already a constraint named '{name}'");
        }

        if (constraint.Enabled)
        {
            constraints.Add(constraint);
        }
        else
        {
            notes.Add($"The constraint {name} is switched off.");
        }
    }

    private void Claim(string name, string table, string kind)
    {
        ArgumentNullException.ThrowIfNull(name);
        var place = Place.Of(table, name);
        Names.Check(name, place);
        if (!kinds.TryAdd(name, kind))
        {
            throw new ProblemException(place, $"'{name}' is already {kinds[name]}: choose another name");
        }
    }
}
