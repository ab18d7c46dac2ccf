namespace Leeway.Formulas;

/// <summary>Makes comparisons, sign, mod and round from the four operations that jump, which a search knows.</summary>
internal static class Jumps
{
    /// <summary>How to make a run of comparisons from its operands.</summary>
    public static Func<Graph, int[], int> Comparing(TokenKind[] signs) => (graph, operands) => signs
        .Select((sign, k) => Compare(graph, sign, operands[k], operands[k + 1]))
        .Aggregate((all, next) => graph.Apply(Operation.Gate, all, next));

    public static int Sign(Graph graph, int[] arguments) => graph.Apply(
        Operation.Subtract, AtLeast(graph, arguments[0], graph.Constant(0)), AtLeast(graph, graph.Constant(0), arguments[0]));

    /// <summary>The remainder has the divisor's sign, as in spreadsheets and Python.</summary>
    public static int Mod(Graph graph, int[] arguments)
    {
        var times = graph.Apply(Operation.Floor, graph.Apply(Operation.Divide, arguments[0], arguments[1]));
        return graph.Apply(Operation.Subtract, arguments[0], graph.Apply(Operation.Multiply, times, arguments[1]));
    }

    /// <summary>A second argument is the number of decimal places.</summary>
    public static int Round(Graph graph, int[] arguments)
    {
        var factor = arguments is [_, var places] ? graph.Apply(Operation.Power, graph.Constant(10), places) : graph.Constant(1);
        var rounded = graph.Apply(Operation.Round, graph.Apply(Operation.Multiply, arguments[0], factor));
        return graph.Apply(Operation.Divide, rounded, factor);
    }

    private static int Compare(Graph graph, TokenKind sign, int left, int right) => sign switch
    {
        TokenKind.AtLeast => AtLeast(graph, left, right),
        TokenKind.AtMost => AtLeast(graph, right, left),
        TokenKind.Above => graph.Not(AtLeast(graph, right, left)),
        TokenKind.Below => graph.Not(AtLeast(graph, left, right)),
        TokenKind.EqualTo => graph.Apply(Operation.Gate, AtLeast(graph, left, right), AtLeast(graph, right, left)),
        _ => graph.Not(Compare(graph, TokenKind.EqualTo, left, right)),
    };

    /// <summary>A difference of two floating-point numbers is 0 only if they are equal, so this is exact.</summary>
    private static int AtLeast(Graph graph, int left, int right) =>
        graph.Apply(Operation.NotNegative, graph.Apply(Operation.Subtract, left, right));
}
