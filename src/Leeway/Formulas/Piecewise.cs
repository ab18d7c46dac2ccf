using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// A problem's formulas seen as <see cref="SmoothPiece"/>s, which meet at its jumps or else at its corners. The formulas of
/// the objective, the constraints and the models' inputs are on one tape, so that what they share has one branch.
/// </summary>
internal sealed class Piecewise
{
    private readonly CompiledProblem problem;
    private readonly Tape tape;

    /// <summary>Whether each node changes with the design.</summary>
    private readonly bool[] varies;

    /// <summary>The models whose inputs have branches. On the tape, their rows follow the limits.</summary>
    private readonly int[] models;

    private Piecewise(CompiledProblem problem, FreeVariables free, int[] models, bool ofCorners)
    {
        (this.problem, this.models, OfCorners) = (problem, models, ofCorners);
        IRowFunction?[] functions =
        [
            problem.Responses, problem.Limits, .. models.Select(k => problem.Models[k].Inputs),
            problem.Denominators, problem.Fit?.Terms,
        ];
        Tape[] tapes = [.. functions.OfType<TapeFunction>().Select(function => function.Tape)];
        var graph = new Graph(tapes[0].Arrays);
        List<int> rows = [];
        foreach (var source in tapes)
        {
            var copies = graph.Copy(source, ofCorners ? (node, known) => AsChoice(graph, source.Nodes[node], known) : null);
            rows.AddRange(source.Roots.Select(root => copies[root]));
        }

        graph.Finish();
        tape = graph.Extract(rows, tapes[0].ColumnCount);
        varies = new bool[tape.Nodes.Length];
        foreach (var (index, (operation, a, b)) in tape.Nodes.Index())
        {
            varies[index] = operation switch
            {
                Operation.Constant => false,
                Operation.Supplied => true,
                Operation.Column => a >= free.Positions.Length || free.Positions[a] >= 0,
                _ => !HasBranches(operation) && (varies[a] || varies[b]),
            };
        }
    }

    /// <summary>Whether the pieces meet at corners, where values are continuous, and not at jumps.</summary>
    public bool OfCorners { get; }

    /// <summary>Null if there are no jumps.</summary>
    /// <param name="problem">The formulas.</param>
    /// <param name="free">What a search may move.</param>
    /// <param name="needed">The models that the objective or a constraint needs.</param>
    public static Piecewise? AtJumps(CompiledProblem problem, FreeVariables free, IEnumerable<ModelUse> needed) =>
        Of(problem, free, needed, Calculus.HasJump, ofCorners: false);

    /// <summary>The same for the corners of abs, min, max and straight-line interpolation.</summary>
    public static Piecewise? AtCorners(CompiledProblem problem, FreeVariables free, IEnumerable<ModelUse> needed) => Of(
        problem, free, needed, kind => kind is Operation.Abs or Operation.Min or Operation.Max or Operation.LocateCorner, true);

    /// <summary>Whether some of the corners are rows of a table.</summary>
    public bool HasTable => Array.Exists(tape.Nodes, node => node.Operation == Operation.LocateCorner);

    /// <summary>The value of each node, by which pieces and boundaries are told.</summary>
    public double[] Values(double[] columns)
    {
        var values = new double[tape.Nodes.Length];
        tape.Run(columns, values, withCurvature: false);
        return values;
    }

    /// <summary>The piece in which a design lies, from its <see cref="Values"/>.</summary>
    public SmoothPiece At(double[] values)
    {
        var isUsed = new bool[tape.Nodes.Length];
        Array.ForEach(tape.Roots, root => isUsed[root] = true);
        List<Boundary> boundaries = [];
        for (var index = isUsed.Length - 1; index >= 0; index--)
        {
            if (isUsed[index] && tape.Nodes[index] is { IsLeaf: false, A: var a, B: var b, Operation: var operation })
            {
                isUsed[a] = true;
                isUsed[b] |= operation != Operation.Gate || values[a] == 1;
                if (HasBranches(operation) && varies[a])
                {
                    boundaries.AddRange(Ends(index, values));
                }
            }
        }

        boundaries.Reverse();
        return new([.. boundaries], () => Compile(values, boundaries));
    }

    private static Piecewise? Of(
        CompiledProblem problem, FreeVariables free, IEnumerable<ModelUse> needed, Func<Operation, bool> counts, bool ofCorners)
    {
        bool Has(IRowFunction function) => function is TapeFunction { HasKinks: true, Tape.Nodes: var nodes }
            && Array.Exists(nodes, node => counts(node.Operation));
        var fed = needed.Where(use => Has(use.Inputs)).ToHashSet();
        int[] models = [.. Enumerable.Range(0, problem.Models.Count).Where(k => fed.Contains(problem.Models[k]))];
        return Has(problem.Responses) || (models.Length > 0 && problem.Responses is TapeFunction)
            ? new(problem, free, models, ofCorners)
            : null;
    }

    /// <summary>abs, min and max as choices between their sides; null for any other node.</summary>
    private static int? AsChoice(Graph graph, GraphNode node, int[] copies)
    {
        if (node.Operation is not (Operation.Abs or Operation.Min or Operation.Max))
        {
            return null;
        }

        var (a, isAbs) = (copies[node.A], node.Operation == Operation.Abs);
        var b = isAbs ? graph.Apply(Operation.Negate, a) : copies[node.B];
        var isGreater = graph.Apply(Operation.NotNegative, isAbs ? a : graph.Apply(Operation.Subtract, a, b));
        return node.Operation == Operation.Min ? graph.If(isGreater, b, a) : graph.If(isGreater, a, b);
    }

    private bool HasBranches(Operation operation) =>
        Calculus.HasJump(operation) || (OfCorners && operation == Operation.LocateCorner);

    /// <summary>A table's first and last lines go straight on beyond it, so its ends are no corners.</summary>
    private double Branch(int node, double[] values) => tape.Nodes[node] is { Operation: Operation.LocateCorner, B: var axis }
        ? Math.Clamp(values[node], 1, tape.Arrays[(int)values[axis]].Length - 3)
        : values[node];

    private IEnumerable<Boundary> Ends(int node, double[] values)
    {
        var ((operation, argument, axis), k) = (tape.Nodes[node], Branch(node, values));
        var positions = operation == Operation.LocateCorner ? tape.Arrays[(int)values[axis]] : [];
        var (low, high) = operation switch
        {
            Operation.NotNegative => k == 1 ? (0, double.NaN) : (double.NaN, 0),
            Operation.Floor => (k, k + 1),
            Operation.Ceil => (k - 1, k),
            Operation.Round => (k - 0.5, k + 0.5),
            _ => (k > 1 ? positions[(int)k] : double.NaN, k < positions.Length - 3 ? positions[(int)k + 1] : double.NaN),
        };

        // Where values are continuous, either branch serves at the boundary.
        return new[] { (Side: 1, Limit: high), (Side: -1, Limit: low) }.Where(end => double.IsFinite(end.Limit)).Select(end =>
            new Boundary(node, argument, end.Side, end.Limit, OfCorners || Calculus.Value(operation, end.Limit, end.Limit) == k));
    }

    private CompiledProblem Compile(double[] values, List<Boundary> boundaries)
    {
        var graph = new Graph(tape.Arrays);
        var copies = graph.Copy(tape, (k, _) => HasBranches(tape.Nodes[k].Operation) ? graph.Constant(Branch(k, values)) : null);
        var roots = new Queue<int>(tape.Roots.Select(root => copies[root]));
        List<int> Take(IRowFunction function) => [.. Enumerable.Range(0, function.Rows).Select(_ => roots.Dequeue())];
        var (responses, limits) = (Take(problem.Responses), Take(problem.Limits));
        var inputs = models.ToDictionary(k => k, k => Take(problem.Models[k].Inputs));
        var denominators = problem.Denominators is { } stated ? Take(stated) : null;
        denominators?.AddRange(boundaries.Select(_ => graph.Constant(1)));
        foreach (var (_, argument, side, end, _) in boundaries)
        {
            var (value, limit) = (copies[argument], graph.Constant(end));
            responses.Add(graph.Apply(Operation.Subtract, side > 0 ? value : limit, side > 0 ? limit : value));

            // Only a limit's size matters here, for its tolerance. That of a comparison is the size of what is compared.
            limits.Add(end == 0 && tape.Nodes[argument] is (Operation.Subtract, _, var right) ? copies[right] : limit);
        }

        graph.Finish();
        TapeFunction Rows(List<int> rows) => new(graph.Extract(rows, tape.ColumnCount));
        return problem with
        {
            ConstraintNames = [.. problem.ConstraintNames, .. boundaries.Select(end => NameOf(end.Node))],
            Sides =
            [
                .. problem.Sides, .. boundaries.Select((end, k) =>
                    new Side(problem.ConstraintNames.Count + k, end.Side > 0 ? Relation.AtMost : Relation.AtLeast, null)),
            ],
            Responses = Rows(responses),
            Limits = Rows(limits),
            Denominators = denominators is null ? null : Rows(denominators),
            Fit = problem.Fit is { } fit ? fit with { Terms = Rows(Take(fit.Terms)) } : null,
            Models = models.Length == 0
                ? problem.Models
                : [.. problem.Models.Select((use, k) => models.Contains(k) ? use with { Inputs = Rows(inputs[k]) } : use)],
        };
    }

    private string NameOf(int node) => tape.Labels.TryGetValue(node, out var label) ? $"the jump of {label}" : "a corner";
}
