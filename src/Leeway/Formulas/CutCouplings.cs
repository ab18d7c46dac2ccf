using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>A quantity of one subsystem that is read from above it or from beside it.</summary>
/// <param name="Quantity">A variable, an element of a definition, or a model's output.</param>
/// <param name="Producer">The subsystem that it belongs to.</param>
/// <param name="Assumed">The graph's node for the value that its readers assume.</param>
/// <param name="Mismatch">The graph's node for its true value less the assumed one.</param>
internal sealed record CutCoupling(Member Quantity, Part Producer, int Assumed, int Mismatch)
{
    /// <summary>The lowest common parent of its producer and its readers, which chooses the assumed value.</summary>
    public required Part Chooser { get; set; }
}

/// <summary>
/// Cuts reverse and lateral couplings while formulas are read (NASA TM-83248, appendix B). A formula that names a quantity of
/// any subsystem but its own or an ancestor gets an assumed value in its place.
/// </summary>
internal sealed class CutCouplings(Graph graph, Catalogue whole)
{
    /// <summary>The column of the first assumed value: beyond any problem's own.</summary>
    public const int FirstColumn = 1 << 30;

    private readonly Dictionary<Member, CutCoupling> byQuantity = [];
    private Dictionary<Member, Variable>? matches;

    private readonly Part[] definitionOwners =
        [.. whole.Definitions.SelectMany(definition => Enumerable.Repeat(definition.Owner, definition.Each?.Count ?? 1))];

    private readonly Part[] outputOwners =
        [.. whole.Models.SelectMany(model => Enumerable.Repeat(model.Owner, model.OutputCount))];

    /// <summary>In the order of their columns.</summary>
    public List<CutCoupling> All { get; } = [];

    /// <summary>The node that a reader gets for a quantity whose true value is at <paramref name="node"/>.</summary>
    public int Read(Member quantity, int node, Part reader)
    {
        var producer = graph.ConstantAt(node) is null ? OwnerOf(quantity) ?? reader : reader;
        if (producer == reader || reader.Lineage.Contains(producer))
        {
            return node;
        }

        if ((matches ??= Matches()).GetValueOrDefault(quantity) is { } match && reader.Lineage.Contains(match.Owner))
        {
            return graph.Column(match.Index);
        }

        if (!byQuantity.TryGetValue(quantity, out var coupling))
        {
            var assumed = graph.Column(FirstColumn + All.Count);
            coupling = new(quantity, producer, assumed, graph.Apply(Operation.Subtract, node, assumed)) { Chooser = producer };
            byQuantity.Add(quantity, coupling);
            All.Add(coupling);
        }

        coupling.Chooser = coupling.Chooser.Lineage.First(reader.Lineage.Contains);
        return coupling.Assumed;
    }

    /// <summary>Null for what never changes, which anyone may read.</summary>
    private Part? OwnerOf(Member quantity) => quantity.Kind switch
    {
        MemberKind.Variable when whole.Variables[quantity.First] is var variable && variable.Min < variable.Max => variable.Owner,
        MemberKind.Definition => definitionOwners[quantity.First],
        MemberKind.Output => outputOwners[quantity.First],
        _ => null,
    };

    /// <summary>
    /// The quantities that their subsystems already hold equal to an ancestor's variable, as in <c>area == A</c>. That variable
    /// serves as the assumed value; a second one would leave the ancestor no room in which to look for margin.
    /// </summary>
    private Dictionary<Member, Variable> Matches()
    {
        var (found, rules) = (new Dictionary<Member, Variable>(), new Dictionary<string, ParsedRule>());
        foreach (var (_, source, _, _, owner, each) in whole.Constraints.Where(
            stated => stated is { Source.Formula: not null, Tolerance: null }))
        {
            var rule = rules.GetValueOrDefault(source.Formula!)
                ?? (rules[source.Formula!] = Parser.Rule(source.Formula!, source.Place));
            if (rule is not { Value: NameSyntax left, Limits: [(Relation.EqualTo, NameSyntax right)] })
            {
                continue;
            }

            var scope = new Scope(owner, source.Place);
            for (var element = 0; element < (each?.Count ?? 1); element++)
            {
                var (first, second) = (scope.At(each, element).Find(left)!.Value, scope.Find(right)!.Value);
                var (quantity, asked) = OwnerOf(first) == owner ? (first, second) : (second, first);
                if (OwnerOf(quantity) == owner && asked.Kind == MemberKind.Variable
                    && owner.Lineage.Skip(1).Contains(OwnerOf(asked)))
                {
                    found.TryAdd(quantity, whole.Variables[asked.First]);
                }
            }
        }

        return found;
    }
}
