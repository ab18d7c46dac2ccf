using Leeway.Evaluation;
using Leeway.Problems;

namespace Leeway.Methods.Multilevel;

/// <summary>A problem's nodes, ready to be optimised one by one, and the variables of them all.</summary>
internal sealed class Tree : IDisposable
{
    private readonly DesignSpace whole;
    private readonly Breakdown breakdown;
    private readonly SemaphoreSlim jobs;

    public Tree(DesignSpace whole)
    {
        var (evaluator, hierarchy) = (whole.Evaluator, whole.Evaluator.Problem.Hierarchy!);
        (this.whole, breakdown, jobs) = (whole, hierarchy.Split(), new(evaluator.Budget.Jobs));
        var runners =
            evaluator.Graph.NeededModels.Where(runner => runner.Use.Name is not null).ToDictionary(runner => runner.Use.Name!);
        var pooled = breakdown.Pieces.SelectMany(piece => piece.Models).OfType<int>().CountBy(model => model).ToDictionary(
            readers => readers.Key, readers =>
                new PooledModel(
                    runners[evaluator.Problem.Models[readers.Key].Name!], jobs, evaluator.Budget.Jobs, readers.Value > 1));
        Nodes = new Node[hierarchy.Nodes.Count];
        for (var k = Nodes.Length - 1; k >= 0; k--)
        {
            var (stated, piece) = (hierarchy.Nodes[k], breakdown.Pieces[k]);
            ModelUse[] models = [.. piece.Problem.Models.Zip(
                piece.Models, (use, index) => index is { } model ? use with { Model = pooled[model] } : use)];
            piece = piece with { Problem = piece.Problem with { Models = models } };
            Nodes[k] = new(k, stated, piece, [.. stated.Children.Select(child => Nodes[child])], Variables, evaluator.Budget);
        }
    }

    /// <summary>The top first, and each subsystem after its parent.</summary>
    public Node[] Nodes { get; }

    /// <summary>The problem's variables, then the values that are assumed for couplings.</summary>
    public Variable[] Variables => breakdown.Variables;

    /// <summary>
    /// The report's sweep of analyses from the top down: a value for every variable, with each assumption true.
    /// </summary>
    public double[] DesignAt(Point point)
    {
        var (problem, columns) = (whole.Evaluator.Problem, whole.SnapshotAt(point).Columns);
        var reported = new double[problem.Reported.Rows];
        problem.Reported.Evaluate(columns, reported);
        return
        [
            .. columns.AsSpan(0, problem.Variables.Count),
            .. breakdown.Assumptions.Select(quantity => quantity.Kind switch
            {
                MemberKind.Variable => columns[quantity.First],
                MemberKind.Output => columns[problem.InputCount + quantity.First],
                _ => reported[quantity.First],
            }),
        ];
    }

    public void Dispose() => jobs.Dispose();
}
