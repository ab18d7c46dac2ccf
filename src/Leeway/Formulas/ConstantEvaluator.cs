using System.Diagnostics;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Works out the formulas that must be known before any design is: sizes, ranges, indices, starts and bounds.</summary>
internal static class ConstantEvaluator
{
    /// <summary>Lets 0.1 * 30 count as 3.</summary>
    private const double Slack = 1e-9;

    /// <summary>Small enough that the difference of two indices is still an int.</summary>
    private const int LargestIndex = 1_000_000_000;

    private const string OnlyConstants = "a size, range, index, start or bound may use only numbers, parameters and indices";

    /// <summary>A start or a bound, as a function of the index of an array's element.</summary>
    /// <param name="text">The formula.</param>
    /// <param name="part">Whose it is.</param>
    /// <param name="place">Where it stands.</param>
    /// <param name="isArray">Whether <c>i</c> is the index.</param>
    /// <param name="isBound">Whether the problem changes with its parameters, in a way that derivatives do not see.</param>
    public static Func<int, double> Numbers(string text, Part part, Place place, bool isArray, bool isBound)
    {
        var (syntax, within) = (Parser.Formula(text, place).Value, new Scope(part, place));
        var each = isArray ? Each.Element(0) : null;
        return index => Value(syntax, within.At(each, index - 1), isBound);
    }

    public static int Size(string text, Part part, Place place, int least) =>
        Checks.Size(Rounded(Value(Parser.Formula(text, place).Value, new Scope(part, place), true)), least, place);

    /// <summary>Reads text such as "i in 1..n", or "k in 1..2, i in 1..n". A range may use the indices before it.</summary>
    public static Each Range(string text, Part part, Place place)
    {
        var (ranges, scope) = (Parser.Ranges(text, place), new Scope(part, place));
        if (ranges is [var only])
        {
            var (first, count) = Range(only, scope);
            return new Each(only.Index, first, Checks.Size(count, 0, place));
        }

        var (current, values, counts) = (new int[ranges.Count], new List<int>(), new long[ranges.Count]);
        void Walk(int depth)
        {
            var (first, count) = Range(ranges[depth], scope);
            if ((counts[depth] += count) > Catalogue.MostItems)
            {
                throw new ProblemException(
                    place, Invariant($"these ranges have too many combinations: the limit is {Catalogue.MostItems:N0}"));
            }

            for (current[depth] = first; current[depth] < first + count; current[depth]++)
            {
                if (depth == ranges.Count - 1)
                {
                    values.AddRange(current);
                    continue;
                }

                scope.Enter(ranges[depth].Index, current[depth]);
                Walk(depth + 1);
                scope.Leave();
            }
        }

        Walk(0);
        return Each.Combinations([.. ranges.Select(range => range.Index)], [.. values]);
    }

    /// <summary>The range of something that formulas reach by one index, such as a subsystem.</summary>
    public static Each SingleRange(string text, Part part, Place place) => Parser.Ranges(text, place) is [_, var second, ..]
        ? throw new ProblemException(
            place with { Offset = second.Offset }, "only one index is allowed here; number the combinations from 1 instead")
        : Range(text, part, place);

    /// <summary>The cases of a model.</summary>
    public static Each Cases(string text, Part part, Place place) =>
        SingleRange(text, part, place) is { Count: > 0 and <= Catalogue.MostCases } cases
            ? cases
            : throw new ProblemException(place, Invariant($"a model must have from 1 to {Catalogue.MostCases:N0} cases"));

    public static (int First, int Count) Range(RangeSyntax range, Scope scope)
    {
        var (first, last) = (Whole(range.First, scope, range.Offset), Whole(range.Last, scope, range.Offset));
        return (first, Math.Max(0, last - first + 1));
    }

    public static int Whole(Syntax syntax, Scope scope, int offset)
    {
        var value = Rounded(Value(syntax, scope, true));
        if (!double.IsInteger(value))
        {
            throw scope.FaultHere(offset, Invariant($"an index must be a whole number, not {value}"));
        }

        return Math.Abs(value) <= LargestIndex
            ? (int)value
            : throw scope.FaultHere(offset, Invariant($"the index {value} is too large: the limit is {LargestIndex:N0}"));
    }

    private static double Rounded(double value) => Math.Abs(value - Math.Round(value)) <= Slack ? Math.Round(value) : value;

    private static double Value(Syntax syntax, Scope scope, bool isStructural)
    {
        switch (syntax)
        {
            case NumberSyntax number:
                return number.Value;
            case NameSyntax name:
                return Named(name, scope, isStructural);
            case NegationSyntax negation:
                return -Value(negation.Operand, scope, isStructural);
            case ChainSyntax chain:
                var result = Value(chain.First, scope, isStructural);
                foreach (var (operation, operand) in chain.Links)
                {
                    result = Calculus.Value(operation, result, Value(operand, scope, isStructural));
                }

                return result;
            case IfSyntax choice:
                var condition = Value(choice.Condition, scope, isStructural);
                return double.IsNaN(condition)
                    ? condition
                    : Value(condition == 1 ? choice.Then : choice.Otherwise, scope, isStructural);
            case ComparisonSyntax comparison:
                return Folded(new(), comparison.Operands, Jumps.Comparing(comparison.Signs), scope, isStructural);
            case CallSyntax call when Interpolator.Has(call):
                var graph = new Graph();
                var interpolator = new Interpolator(graph);
                var (grid, places) = interpolator.Read(call, scope);
                var found = Folded(graph, places, (_, at) => interpolator.Build(grid, at, scope.Part), scope, isStructural);
                return double.IsNaN(found)
                    ? throw scope.FaultHere(call.Function.Offset, $"{call.Text} is outside the table's range")
                    : found;
            case CallSyntax call:
                return Called(call, scope, isStructural);
            case LoopSyntax loop:
                throw scope.Fault(loop.Offset, "'for' cannot be used in a size, range, index, start or bound");
            default:
                throw new UnreachableException();
        }
    }

    private static double Called(CallSyntax call, Scope scope, bool isStructural)
    {
        var function = Functions.Of(call, scope);
        if (function.Compose is { } compose)
        {
            return Folded(new(), call.Arguments, compose, scope, isStructural);
        }

        var operation = function.Operation;
        var arguments = call.Arguments.Select(argument => Value(argument, scope, isStructural)).ToList();
        return arguments is [var only]
            ? Calculus.Value(operation, only, only)
            : arguments.Aggregate((first, second) => Calculus.Value(operation, first, second));
    }

    /// <summary>The value of a function that is made of nodes. On constants, a graph works it out as it is built.</summary>
    private static double Folded(
        Graph graph, IEnumerable<Syntax> arguments, Func<Graph, int[], int> compose, Scope scope, bool isStructural) =>
        graph.ConstantAt(compose(graph, [.. arguments.Select(argument => graph.Constant(Value(argument, scope, isStructural)))]))
            ?? double.NaN;

    private static double Named(NameSyntax name, Scope scope, bool isStructural)
    {
        switch (scope.Find(name))
        {
            case { Kind: MemberKind.Index, First: var index }:
                return index;
            case { Kind: MemberKind.Cell } cell:
                return scope.NumberIn(cell, name.Offset);
            case { Kind: MemberKind.Parameter, First: var position }:
                var parameter = scope.Part.Whole.Parameters[position];
                if (isStructural)
                {
                    parameter.IsStructural = true;
                }

                return parameter.Value;
            case { } other:
                throw scope.Fault(name.Offset, $"'{name.Text}' is {other.Description}, and {OnlyConstants}");
            default:
                throw Unknown(name, scope);
        }
    }

    private static ProblemException Unknown(NameSyntax name, Scope scope)
    {
        var parameters = scope.Part.Lineage.SelectMany(part => part.Members)
            .Where(member => member.Value.Kind == MemberKind.Parameter).Select(member => member.Key);
        var advice = Spelling.Nearest(name.Text, parameters) is { } nearest ? $"did you mean '{nearest}'?" : OnlyConstants;
        return scope.Fault(name.Offset, $"'{name.Text}' is not a parameter; {advice}");
    }
}
