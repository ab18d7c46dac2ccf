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

    /// <summary>Each node's own problem, made in time proportional to the size of them all.</summary>
    Breakdown Split();
}

/// <summary>A problem as a strict hierarchy, in which each node reads only its own variables and its ancestors'.</summary>
/// <param name="Variables">The problem's variables, then one for each assumption.</param>
/// <param name="Assumptions">What each of the added variables stands for.</param>
/// <param name="Pieces">One for each node.</param>
internal sealed record Breakdown(Variable[] Variables, Member[] Assumptions, Piece[] Pieces);

/// <summary>One node of a hierarchy as a problem of its own.</summary>
/// <param name="Problem">
/// Its variables are those that it owns or reads, in the order of the <see cref="Breakdown"/>. Its sides are the node's, then
/// one for each of its quantities that others assume. It has only the models that those need, whoever owns them, and reports no
/// definitions. Only the top's piece has an objective.
/// </param>
/// <param name="Variables">For each of its variables, its index in the breakdown.</param>
/// <param name="Owned">The indices in the breakdown of those that are its own, ascending.</param>
/// <param name="Models">For each of its models, the index in the whole problem; null for one that gathers C# functions.</param>
internal sealed record Piece(CompiledProblem Problem, int[] Variables, int[] Owned, int?[] Models);
