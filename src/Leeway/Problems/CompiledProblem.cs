namespace Leeway.Problems;

/// <summary>
/// A problem with every name resolved. All its formulas are functions of the same <em>columns</em>: the variables, then
/// the parameters, then each model's outputs in turn.
/// </summary>
internal sealed record CompiledProblem
{
    public required IReadOnlyList<Variable> Variables { get; init; }

    public required IReadOnlyList<Parameter> Parameters { get; init; }

    /// <summary>In the order stated. Models may feed each other in any order, and in loops.</summary>
    public required IReadOnlyList<ModelUse> Models { get; init; }

    public required Goal Goal { get; init; }

    public required IReadOnlyList<string> ConstraintNames { get; init; }

    /// <summary>
    /// One for each comparison, so two for a range (its low end first). Side k is row k + 1 of <see cref="Responses"/>.
    /// </summary>
    public required IReadOnlyList<Side> Sides { get; init; }

    /// <summary>
    /// Row 0 is the value to make small: the objective, its negative when maximising, or 0. The other rows are the
    /// sides, written so that they hold when at most 0 (an equality: exactly 0).
    /// </summary>
    public required IRowFunction Responses { get; init; }

    /// <summary>Whether the form of row 0 and the bounds show that it is never below 0.</summary>
    public bool IsNonNegative { get; init; }

    /// <summary>Each side's limit: the right side of its comparison, or its end of the range.</summary>
    public required IRowFunction Limits { get; init; }

    /// <summary>
    /// What each row of <see cref="Responses"/> was multiplied by to clear it of ratios of fractions; null if none was. Such a
    /// row means what was stated only where this is above 0, so the method that asks for it takes no rows but a mixture's rules.
    /// </summary>
    public IRowFunction? Denominators { get; init; }

    /// <summary>The names of the definitions, which are the first rows of <see cref="Reported"/>.</summary>
    public required IReadOnlyList<string> DefinitionNames { get; init; }

    /// <summary>Each definition, then each constraint's value (the left side, or the middle of a range).</summary>
    public required IRowFunction Reported { get; init; }

    /// <summary>Given if the objective is a fit's sum of squares.</summary>
    public CompiledFit? Fit { get; init; }

    /// <summary>Null if nothing scatters.</summary>
    public CompiledScatter? Scatter { get; init; }

    /// <summary>The variables and parameters at which to start, if not the stated ones.</summary>
    public double[]? Start { get; init; }

    /// <summary>The constraints that keep interpolations within their tables. They follow those that the user stated.</summary>
    public Range TableRanges { get; init; }

    public IReadOnlyList<Mixture> Mixtures { get; init; } = [];

    /// <summary>The listed variables that are not held.</summary>
    public IReadOnlyList<ListedVariable> Listed { get; init; } = [];

    /// <summary>The variables that take only listed values, held or not.</summary>
    public HashSet<int> ListedColumns { get; init; } = [];

    public IReadOnlyList<Choice> Choices { get; init; } = [];

    public bool AllowsUnstableLoops { get; init; }

    /// <summary>The tree of subsystems, and each one's own problem; null if there are none.</summary>
    public IHierarchy? Hierarchy { get; init; }

    /// <summary>Remarks for the user, such as a start that was moved inside its bounds.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many columns are variables or parameters.</summary>
    public int InputCount => Variables.Count + Parameters.Count;

    public int ColumnCount => InputCount + Models.Sum(use => use.Model.Outputs.Count);

    public string InputName(int column) =>
        column < Variables.Count ? Variables[column].Name : Parameters[column - Variables.Count].Name;

    /// <summary>Whether a constraint only says that a mixture's fractions add up to 1. The user did not state it.</summary>
    public bool IsSum(int constraint) => Mixtures.Any(mixture => mixture.Name == ConstraintNames[constraint]);
}

internal enum Goal
{
    /// <summary>Only meet the constraints.</summary>
    None,
    Minimize,
    Maximize,
}

/// <summary>
/// How a side's row is made: value - limit for <see cref="AtMost"/> and <see cref="EqualTo"/>, else limit - value.
/// </summary>
internal enum Relation
{
    AtMost,
    AtLeast,
    EqualTo,
}

/// <summary>One comparison of a constraint.</summary>
/// <param name="Constraint">Its index in <see cref="CompiledProblem.ConstraintNames"/>.</param>
/// <param name="Relation">Which way it compares.</param>
/// <param name="Tolerance">By how much it may be missed, in the user's units; null for the default.</param>
internal readonly record struct Side(int Constraint, Relation Relation, double? Tolerance);

/// <summary>A model's place in a problem.</summary>
/// <param name="Name">
/// The prefix of its outputs. Null for the model that gathers C# delegates, whose outputs are not reported.
/// </param>
/// <param name="Model">What to run.</param>
/// <param name="Inputs">One row for each of the model's inputs.</param>
/// <param name="FirstColumn">The column of its first output.</param>
internal sealed record ModelUse(string? Name, Model Model, IRowFunction Inputs, int FirstColumn)
{
    /// <summary>The inputs that depend on listed variables, and so have no values between two that were given.</summary>
    public int[] ListedInputs { get; init; } = [];

    /// <summary>Whether it only runs another model in scenarios of the scatter, and counts those runs itself.</summary>
    public bool RunsScenarios { get; init; }

    /// <summary>An output as formulas and results name it.</summary>
    public string PathOf(int output) => Model is CaseModel ? Model.Outputs[output] : $"{Name}.{Model.Outputs[output]}";
}
