using System.Diagnostics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Turns syntax into nodes of a graph.</summary>
/// <param name="graph">Receives the nodes.</param>
/// <param name="scope">What the names stand for.</param>
/// <param name="definitions">Each definition's node, which must be there before a formula that uses it is built.</param>
internal sealed class GraphBuilder(Graph graph, Scope scope, int[] definitions)
{
    public int Build(Syntax syntax, Place place) => syntax switch
    {
        NumberSyntax number => graph.Constant(number.Value),
        NameSyntax { Text: Names.Pi } => graph.Constant(Math.PI),
        NameSyntax name => NodeOf(scope.Resolve(name, place)),
        NegationSyntax negation => graph.Apply(Operation.Negate, Build(negation.Operand, place)),
        ChainSyntax chain => Chain(chain, place),
        CallSyntax call => Call(call, place),
        _ => throw new UnreachableException(),
    };

    private int NodeOf(Symbol symbol) => symbol.IsDefinition ? definitions[symbol.Index] : graph.Column(symbol.Index);

    private int Chain(ChainSyntax chain, Place place)
    {
        var result = Build(chain.First, place);
        foreach (var (operation, operand) in chain.Links)
        {
            result = graph.Apply(operation, result, Build(operand, place));
        }

        return result;
    }

    private int Call(CallSyntax call, Place place)
    {
        var operation = FunctionOf(call, place).Operation;
        var arguments = new int[call.Arguments.Count];
        for (var index = 0; index < arguments.Length; index++)
        {
            arguments[index] = Build(call.Arguments[index], place);
        }

        return arguments is [var only] ? graph.Apply(operation, only) : Pairwise(operation, arguments);
    }

    /// <summary>By halves, because along a chain the gradients of min or max of n arguments would take n² steps.</summary>
    private int Pairwise(Operation operation, ReadOnlySpan<int> arguments)
    {
        var half = arguments.Length / 2;
        return half == 0
            ? arguments[0]
            : graph.Apply(operation, Pairwise(operation, arguments[..half]), Pairwise(operation, arguments[half..]));
    }

    private Function FunctionOf(CallSyntax call, Place place)
    {
        var (name, offset) = call.Function;
        if (Functions.Find(name) is not { } function)
        {
            throw new ProblemException(
                place with { Offset = offset },
                scope.Find(name) is null
                    ? $"unknown function '{name}'; {Functions.Advice(name)}"
                    : $"'{name}' is not a function; write {name} * (...) to multiply");
        }

        if (!function.Accepts(call.Arguments.Count))
        {
            var cause = Invariant($"'{name}' takes {function.Needs}, not {call.Arguments.Count}");
            throw call.CommaInNumber is { } comma
                ? new ProblemException(place with { Offset = comma }, $"{cause}; {Parser.DecimalCommaAdvice}")
                : new ProblemException(place with { Offset = offset }, cause);
        }

        return function;
    }
}
