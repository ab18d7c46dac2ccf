using System.Diagnostics;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>Turns syntax into nodes of a graph.</summary>
internal sealed class GraphBuilder(Graph graph, Catalogue whole, CutCouplings? couplings = null)
{
    /// <summary>In place of a node: it needs a definition that is not yet built.</summary>
    public const int Pending = -1;

    /// <summary>The node of each element of each definition.</summary>
    public int[] Definitions { get; } = [.. Enumerable.Repeat(Pending, whole.DefinitionCount)];

    /// <summary>Receives each use of a definition that is pending, with its offset in the formula.</summary>
    public List<(int Definition, int Offset)> Missing { get; } = [];

    public Interpolator Interpolator { get; } = new(graph);

    public int Build(Syntax syntax, Scope scope) => syntax switch
    {
        NameSyntax name => Named(name, scope),
        NumberSyntax number => graph.Constant(number.Value),
        ChainSyntax chain => Chain(chain, scope),
        NegationSyntax negation => Apply(Operation.Negate, Build(negation.Operand, scope)),
        CallSyntax call when Interpolator.Has(call) => Interpolate(call, scope),
        CallSyntax call => Call(call, scope),
        ComparisonSyntax comparison => Compare(comparison, scope),
        IfSyntax choice => Choose(choice, scope),
        LoopSyntax loop => Loop(loop, scope),
        _ => throw new UnreachableException(),
    };

    private int Apply(Operation operation, int operand) => Apply(operation, operand, operand);

    private int Apply(Operation operation, int a, int b) => a == Pending || b == Pending ? Pending : graph.Apply(operation, a, b);

    private int Named(NameSyntax name, Scope scope)
    {
        var member = scope.Find(name) ?? throw NameAdvice.Unknown(name, scope);
        var (kind, position, _) = member;
        if (kind == MemberKind.Definition && Definitions[position] == Pending)
        {
            Missing.Add((position, name.Offset));
        }

        var node = kind switch
        {
            MemberKind.Variable => graph.Column(position),

            // Nothing is differentiated by a parameter that sets a size, so what depends on it alone is worked out now.
            MemberKind.Parameter when whole.Parameters[position] is { IsStructural: true } size => graph.Constant(size.Value),
            MemberKind.Parameter => graph.Column(whole.Variables.Count + position),
            MemberKind.Output => graph.Column(whole.Variables.Count + whole.Parameters.Count + position),
            MemberKind.Definition => Definitions[position],
            MemberKind.Cell => graph.Constant(scope.NumberIn(member, name.Offset)),
            _ => graph.Constant(position),
        };
        return couplings is null || node == Pending ? node : couplings.Read(new(kind, position), node, scope.Part);
    }

    private int Chain(ChainSyntax chain, Scope scope)
    {
        var result = Build(chain.First, scope);
        foreach (var (operation, operand) in chain.Links)
        {
            result = Apply(operation, result, Build(operand, scope));
        }

        return result;
    }

    private int Call(CallSyntax call, Scope scope)
    {
        var function = Functions.Of(call, scope);
        var (operation, arguments) = (function.Operation, BuildAll(call.Arguments, scope));
        if (Calculus.HasJump(operation))
        {
            return WithJumps(arguments, function.Compose ?? ((_, nodes) => Apply(operation, nodes[0])), call.Text, scope);
        }

        return arguments is [var only] ? Apply(operation, only) : Pairwise(operation, arguments);
    }

    private int[] BuildAll(IReadOnlyList<Syntax> formulas, Scope scope)
    {
        var nodes = new int[formulas.Count];
        for (var index = 0; index < nodes.Length; index++)
        {
            nodes[index] = Build(formulas[index], scope);
        }

        return nodes;
    }

    private int Compare(ComparisonSyntax comparison, Scope scope) =>
        WithJumps(BuildAll(comparison.Operands, scope), Jumps.Comparing(comparison.Signs), comparison.Text, scope);

    private int WithJumps(int[] arguments, Func<Graph, int[], int> compose, string text, Scope scope)
    {
        if (arguments.Contains(Pending))
        {
            return Pending;
        }

        var (first, node) = (graph.Nodes.Count, compose(graph, arguments));
        graph.Label(first, () => $"'{text}'{scope.Whereabouts}");
        return node;
    }

    /// <summary>A branch that a constant condition rules out is not read, so it may hold an index that is out of range.</summary>
    private int Choose(IfSyntax choice, Scope scope)
    {
        var condition = Build(choice.Condition, scope);
        if (condition == Pending)
        {
            return Pending;
        }

        if (graph.ConstantAt(condition) is { } known)
        {
            return double.IsNaN(known) ? condition : Build(known == 1 ? choice.Then : choice.Otherwise, scope);
        }

        var (then, otherwise) = (Build(choice.Then, scope), Build(choice.Otherwise, scope));
        return then == Pending || otherwise == Pending ? Pending : graph.If(condition, then, otherwise);
    }

    private int Interpolate(CallSyntax call, Scope scope)
    {
        var (grid, places) = Interpolator.Read(call, scope);
        var at = BuildAll(places, scope);
        return at.Contains(Pending) ? Pending : Interpolator.Build(grid, at, scope.Part);
    }

    private int Loop(LoopSyntax loop, Scope scope)
    {
        var (first, count) = ConstantEvaluator.Range(loop.Range, scope);
        var terms = new int[count];
        for (var k = 0; k < count; k++)
        {
            scope.Enter(loop.Range.Index, first + k);
            terms[k] = Build(loop.Body, scope);
            scope.Leave();
        }

        if (loop.Operation is Operation.Add or Operation.Multiply)
        {
            // From the left, so that running totals share their nodes.
            var empty = graph.Constant(loop.Operation == Operation.Add ? 0 : 1);
            return terms.Aggregate(empty, (total, term) => Apply(loop.Operation, total, term));
        }

        return count > 0
            ? Pairwise(loop.Operation, terms)
            : throw scope.FaultHere(loop.Range.Offset, "the range is empty, so it has no least or greatest value");
    }

    /// <summary>By halves, because along a chain the gradients of min or max of n arguments would take n² steps.</summary>
    private int Pairwise(Operation operation, ReadOnlySpan<int> arguments)
    {
        var half = arguments.Length / 2;
        return half == 0
            ? arguments[0]
            : Apply(operation, Pairwise(operation, arguments[..half]), Pairwise(operation, arguments[half..]));
    }
}
