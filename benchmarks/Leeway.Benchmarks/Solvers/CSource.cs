using System.Text;
using Leeway.Formulas;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Benchmarks.Solvers;

/// <summary>Writes a polynomial problem and its derivatives as straight-line C, which the compiler then simplifies.</summary>
internal sealed class CSource
{
    private readonly StringBuilder text = new("#include \"model.h\"\n");
    private readonly CompiledProblem problem;
    private readonly Tape tape;
    private readonly Sparsity jacobian;
    private readonly Dictionary<string, string> terms = [];

    private CSource(CompiledProblem problem) =>
        (this.problem, tape, jacobian) = (problem, ((TapeFunction)problem.Responses).Tape, problem.Responses.JacobianSparsity);

    public static string Of(Problem problem) => new CSource(ProblemCompiler.Compile(problem)).Write();

    private static IEnumerable<(int Row, int Column)> Entries(Sparsity pattern) =>
        Enumerable.Range(0, pattern.RowStarts.Length - 1).SelectMany(row =>
            pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]].Select(column => (row, column)));

    private static string Number(double value) =>
        double.IsFinite(value) ? Invariant($"({value:E17})") : value > 0 ? "INFINITY" : "-INFINITY";

    private string Write()
    {
        var (slopes, bends) = (Entries(jacobian).ToLookup(entry => entry.Row), Entries(problem.Responses.HessianSparsity));
        Function("setup(int size)", [
            .. problem.Variables.Select(each => $"variable({Number(each.Start)}, {Number(each.Min)}, {Number(each.Max)})"),
            .. problem.Sides.Select((side, k) => $"constraint({(side.Relation == Relation.EqualTo ? 1 : 0)})"
                + string.Concat(slopes[k + 1].Select(entry => Invariant($", depends({entry.Column})")))),
            .. bends.Select(entry => Invariant($"bends({entry.Row}, {entry.Column})")),
        ]);
        Function(
            "values(const double *x, double *rows)", tape.Roots.Select((root, row) => Invariant($"rows[{row}] = {Term(root)}")));
        Function("slopes(const double *x, double *gradient, double *jacobian)", problem.Variables
            .Select((_, j) => $"*gradient++ = {Term(tape.Roots[0], j)}")
            .Concat(Entries(jacobian).Where(entry => entry.Row > 0)
                .Select(entry => $"*jacobian++ = {Term(tape.Roots[entry.Row], entry.Column)}")));
        Function(
            "curvatures(const double *x, const double *weights, double *hessian)",
            bends.Select(entry => "*hessian++ = " + Sum([.. tape.Roots.Select((root, row) =>
                Product(Invariant($"weights[{row}]"), Term(root, entry.Row, entry.Column)))])));
        return text.ToString();
    }

    /// <summary>The statements are made one at a time, and each first writes the terms that it needs.</summary>
    private void Function(string head, IEnumerable<string> statements)
    {
        terms.Clear();
        text.Append("void ").Append(head).Append(" {\n");
        foreach (var statement in statements)
        {
            text.Append(statement).Append(";\n");
        }

        text.Append("}\n");
    }

    /// <summary>The name of a node's value, or of its derivative by one or two variables; "0" if there is none.</summary>
    private string Term(int node, params int[] by)
    {
        var name = Invariant($"t{node}_{string.Join('_', by)}");
        if (!terms.TryGetValue(name, out var known))
        {
            var formula = Formula(tape.Nodes[node], by);
            known = terms[name] = formula is "0" or "1" ? formula : name;
            text.Append(known == name ? $"const double {name} = {formula};\n" : "");
        }

        return known;
    }

    private string Formula(GraphNode node, int[] by) => node.Operation switch
    {
        Operation.Constant => by.Length == 0 ? Number(tape.Constants[node.A]) : "0",
        Operation.Column => by.Length == 0 ? Invariant($"x[{node.A}]") : by.SequenceEqual([node.A]) ? "1" : "0",
        Operation.Add => Sum(Term(node.A, by), Term(node.B, by)),
        Operation.Subtract => Sum(Term(node.A, by), Product("-1", Term(node.B, by))),
        Operation.Negate => Product("-1", Term(node.A, by)),
        Operation.Multiply or Operation.Square => Sum([.. Enumerable.Range(0, 1 << by.Length).Select(mask => Product(
            Term(node.A, [.. by.Where((_, k) => ((mask >> k) & 1) == 0)]),
            Term(node.B, [.. by.Where((_, k) => ((mask >> k) & 1) == 1)])))]),
        Operation.FixedPower => Power(node.A, (int)tape.Constants[tape.Nodes[node.B].A], by),
        _ => throw new NotSupportedException($"{node.Operation} is not written as C."),
    };

    private string Power(int node, int power, int[] by)
    {
        string Raised(int factor, int exponent) => Product([Number(factor), .. Enumerable.Repeat(Term(node), exponent)]);
        return Sum(
            by.Length == 0 ? Raised(1, power) : Product(Raised(power, power - 1), Term(node, by)),
            by is [var a, var b] ? Product(Raised(power * (power - 1), power - 2), Term(node, a), Term(node, b)) : "0");
    }

    private static string Sum(params string[] parts) =>
        parts.All(part => part == "0") ? "0" : $"({string.Join(" + ", parts.Where(part => part != "0"))})";

    private static string Product(params string[] parts) => parts.Contains("0") ? "0" : string.Join(" * ", parts);
}
