using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>The nodes of a graph that are the rows of a <see cref="CompiledProblem"/>.</summary>
internal sealed class Roots
{
    public List<int> Responses { get; } = [];

    public List<int> Limits { get; } = [];

    /// <summary>Each constraint's value.</summary>
    public List<int> Values { get; } = [];

    public List<int[]> ModelInputs { get; } = [];
}

/// <summary>A problem's tree. Its formulas are read a second time if it is split, since few runs need that.</summary>
internal sealed class Hierarchy(TreeNode[] tree, Func<Breakdown> split) : IHierarchy
{
    private readonly Lazy<Breakdown> breakdown = new(split);

    public IReadOnlyList<TreeNode> Nodes => tree;

    /// <summary>The tree, still without its sides and models.</summary>
    public static TreeNode[] Outline(Catalogue stated)
    {
        TreeNode[] tree =
            [.. stated.Parts.Select(part => new TreeNode(part.Prefix.TrimEnd('.'), part.Parent?.Number, part.Method, part.At()))];
        foreach (var part in stated.Parts)
        {
            tree[part.Number].Variables.AddRange(part.Variables.Select(variable => variable.Index));
            tree[part.Number].Parameters.AddRange(part.Parameters.Select(parameter => parameter.Index));
            if (part.Parent is { } parent)
            {
                tree[parent.Number].Children.Add(part.Number);
            }
        }

        foreach (var (index, mixture) in stated.Mixtures.Index())
        {
            tree[stated.Variables[mixture.Fractions[0]].Owner.Number].Mixtures.Add(index);
        }

        return tree;
    }

    public Breakdown Split() => breakdown.Value;
}
