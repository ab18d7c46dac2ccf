namespace Leeway.Formulas;

/// <summary>
/// Writes formulas as one quotient, with every divisor that depends on a mixture's fractions gathered in the denominator. A fixed
/// ratio such as a / b - 4 then has the linear numerator a - 4 b.
/// </summary>
/// <param name="graph">Where the formulas are, and where the new nodes go.</param>
/// <param name="fractions">The columns that are free fractions.</param>
internal sealed class Ratios(Graph graph, HashSet<int> fractions)
{
    private readonly int one = graph.Constant(1);

    /// <summary>For each node so far. The denominator is the constant 1 for one with no such divisor.</summary>
    private readonly List<(int Numerator, int Denominator, bool Varies)> forms = [];

    public (int Numerator, int Denominator) Of(int node)
    {
        // Operands come before their node, so one pass serves however deep the formula is.
        while (forms.Count <= node)
        {
            var (index, next) = (forms.Count, graph[forms.Count]);
            var varies = next.IsLeaf
                ? next.Operation == Operation.Column && fractions.Contains(next.A)
                : forms[next.A].Varies || forms[next.B].Varies;
            var (numerator, denominator) = (varies && !next.IsLeaf ? Quotient(next) : null) ?? (index, one);
            forms.Add((numerator, denominator, varies));
        }

        return (forms[node].Numerator, forms[node].Denominator);
    }

    /// <summary>Null if the node stays as it is.</summary>
    private (int, int)? Quotient(GraphNode node)
    {
        var ((a, underA, _), (b, underB, divisorVaries)) = (forms[node.A], forms[node.B]);
        return node.Operation switch
        {
            Operation.Divide when divisorVaries => underA == underB ? (a, b) : (Times(a, underB), Times(underA, b)),
            _ when underA == one && underB == one => null,
            Operation.Divide or Operation.Negate => (graph.Apply(node.Operation, a, b), underA),
            Operation.Multiply => (Times(a, b), Times(underA, underB)),
            Operation.Add or Operation.Subtract => underA == underB
                ? (graph.Apply(node.Operation, a, b), underA)
                : (graph.Apply(node.Operation, Times(a, underB), Times(b, underA)), Times(underA, underB)),
            _ => null,
        };
    }

    private int Times(int a, int b) => graph.Apply(Operation.Multiply, a, b);
}
