namespace Leeway.Problems;

/// <summary>The top of a problem or one subsystem, and what it owns, by indices into the <see cref="CompiledProblem"/>.</summary>
/// <param name="Path">Such as "wing.rib[3]"; empty for the top.</param>
/// <param name="Parent">Its parent's index among the nodes; null for the top.</param>
/// <param name="Method">The name of its method as the user gave it, unchecked; null if none was.</param>
/// <param name="Place">Its table in a study, for messages.</param>
internal sealed record TreeNode(string Path, int? Parent, string? Method, Place Place)
{
    /// <summary>The methods that can optimise a subsystem: those that take any constraints.</summary>
    public static readonly string[] Methods = ["auto", "sqp", "interior-point", "variable-metric"];

    public List<int> Children { get; } = [];

    public List<int> Variables { get; } = [];

    public List<int> Parameters { get; } = [];

    public List<int> Sides { get; } = [];

    /// <summary>The one model that gathers all C# functions belongs to the top.</summary>
    public List<int> Models { get; } = [];

    public List<int> Mixtures { get; } = [];
}

/// <summary>A problem's tree of subsystems. Safe to use from several threads at once.</summary>
internal interface IHierarchy
{
    /// <summary>The top first, and each subsystem after its parent.</summary>
    IReadOnlyList<TreeNode> Nodes { get; }

    /// <summary>One node's own problem, made in time proportional to its size.</summary>
    Piece Cut(int node);
}

/// <summary>One node of a hierarchy as a problem of its own.</summary>
/// <param name="Problem">
/// Its variables and sides are the node's, in the same order. Its parameters are what those read from elsewhere, directly or
/// through definitions and models: first other nodes' variables, then true parameters. It has only the models that they
/// need, whoever owns them, and reports no definitions. Only the top's piece has an objective.
/// </param>
/// <param name="Columns">For each of its columns, that column in the whole problem.</param>
/// <param name="ForeignCount">How many of its parameters are other nodes' variables.</param>
/// <param name="Models">For each of its models, that model's index in the whole problem.</param>
internal sealed record Piece(CompiledProblem Problem, int[] Columns, int ForeignCount, int[] Models)
{
    /// <summary>The problem with its starts and parameters taken from the whole problem's columns. No formula is copied.</summary>
    public CompiledProblem At(IReadOnlyList<double> whole) => Problem with
    {
        Variables = [.. Problem.Variables.Select((variable, j) => variable.StartingAt(whole[Columns[j]]))],
        Parameters =
        [
            .. Problem.Parameters.Select((parameter, k) =>
                new Parameter(parameter.Name, whole[Columns[Problem.Variables.Count + k]]) { IsStructural = parameter.IsStructural }),
        ],
    };
}
