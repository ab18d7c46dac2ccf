using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>An output that a sweep of a loop reads before it writes it.</summary>
internal readonly record struct FedBackOutput(ModelRunner Model, int Output)
{
    public int Column => Model.Use.FirstColumn + Output;
}

/// <summary>One model, or several that feed each other in a loop.</summary>
internal sealed record ModelStage(ModelRunner[] Models, bool IsLoop)
{
    /// <summary>The columns of the outputs that something reads.</summary>
    public int[] Columns { get; } =
        [.. Models.SelectMany(model => model.UsedOutputs.Select(output => model.Use.FirstColumn + output))];

    public FedBackOutput[] Feedback { get; } =
    [
        .. Models.SelectMany((model, position) => model.UsedOutputs.Select(output => new FedBackOutput(model, output))
            .Where(tear => Models.Take(position + 1)
                .Any(reader => reader.Use.Inputs.JacobianSparsity.Columns.Contains(tear.Column)))),
    ];

    /// <summary>Whether the user accepts a solution that the loop runs away from.</summary>
    public bool MayBeUnstable { get; init; }
}

/// <summary>Which model feeds which, and so the order in which they run.</summary>
internal sealed class ModelGraph
{
    private readonly CompiledProblem problem;
    private readonly int[] owners;

    public ModelGraph(CompiledProblem problem, EvaluationBudget budget, AnswerCache[] caches)
    {
        this.problem = problem;
        ColumnCount = problem.ColumnCount;
        owners = [.. problem.Models.SelectMany((use, index) => Enumerable.Repeat(index, use.Model.Outputs.Count))];
        if (problem.Models.Count == 0)
        {
            return;
        }

        var upstream = problem.Models.Select(use => Upstream(use.Inputs)).ToArray();
        var needed = Upstream(problem.Responses);
        var read = problem.Responses.JacobianSparsity.Columns
            .Concat(needed.SelectMany(index => problem.Models[index].Inputs.JacobianSparsity.Columns)).ToHashSet();
        var runners = problem.Models.Select((use, index) => new ModelRunner(use, budget, caches[index], [
            .. Enumerable.Range(0, use.Model.Outputs.Count).Where(
                output => !needed.Contains(index) || read.Contains(use.FirstColumn + output)),
        ])).ToArray();

        // A loop is named by its first member. A stage has more models at or above it than any stage that feeds it.
        var stages = Enumerable.Range(0, runners.Length)
            .GroupBy(index => upstream[index].Where(other => upstream[other].Contains(index)).Append(index).Min())
            .OrderBy(members => upstream[members.Key].Append(members.Key).Distinct().Count())
            .ToLookup(
                members => needed.Contains(members.Key),
                members => new ModelStage(
                    [.. members.Select(index => runners[index])], upstream[members.Key].Contains(members.Key))
                {
                    MayBeUnstable = problem.AllowsUnstableLoops,
                });
        (Needed, Unneeded) = ([.. stages[true]], [.. stages[false]]);
    }

    public int ColumnCount { get; }

    /// <summary>The stages that the objective or a constraint depends on, in running order.</summary>
    public ModelStage[] Needed { get; } = [];

    /// <summary>The stages whose outputs are only reported. They run once, at the final design.</summary>
    public ModelStage[] Unneeded { get; } = [];

    public IEnumerable<ModelRunner> NeededModels => Needed.SelectMany(stage => stage.Models);

    /// <summary>Every model that these formulas read, directly or through other models.</summary>
    private HashSet<int> Upstream(IRowFunction formulas)
    {
        var found = new HashSet<int>();
        var pending = new Stack<IRowFunction>([formulas]);
        while (pending.TryPop(out var next))
        {
            foreach (var column in next.JacobianSparsity.Columns)
            {
                if (column >= problem.InputCount && found.Add(owners[column - problem.InputCount]))
                {
                    pending.Push(problem.Models[owners[column - problem.InputCount]].Inputs);
                }
            }
        }

        return found;
    }
}
