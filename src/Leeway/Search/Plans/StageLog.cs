using Leeway.Evaluation;
using Leeway.Methods;

namespace Leeway.Search.Plans;

/// <summary>Records which method did each part of a search, what it spent, and where it got to.</summary>
/// <param name="space">Null for a problem made from another, whose stages are not reported.</param>
internal sealed class StageLog(DesignSpace? space)
{
    private readonly List<SearchStage> stages = [];
    private int counted = space?.Evaluator.Budget.OwnSearchCount ?? 0;

    public IReadOnlyList<SearchStage> Stages => stages;

    /// <summary>Runs a method as a stage.</summary>
    public SearchOutcome Run(IMethod method, NumericProblem problem, Point start, double[]? scales)
    {
        Begin(method.Name);
        var outcome = method.Search(problem, start, scales);
        Reach(outcome.Point);
        return outcome;
    }

    /// <summary>Opens a stage, unless this method has the present one.</summary>
    public void Begin(string method)
    {
        Count();
        if (stages.Count == 0 || stages[^1].Method != method)
        {
            stages.Add(new() { Method = method });
        }
    }

    /// <summary>Leaves out what has been spent since the last count, which another log has recorded.</summary>
    public void Skip() => counted = space?.Evaluator.Budget.OwnSearchCount ?? 0;

    /// <summary>Records where the present stage has got to.</summary>
    public void Reach(Point point)
    {
        Count();
        if (stages.Count > 0)
        {
            stages[^1] = stages[^1] with { Objective = point.Failed ? null : space?.Stated(point.Objective) };
        }
    }

    /// <summary>
    /// Charges the present stage with what has been spent since the last count. The first also pays for the start.
    /// </summary>
    private void Count()
    {
        if (stages.Count > 0 && space?.Evaluator.Budget.OwnSearchCount is { } count)
        {
            (stages[^1], counted) = (stages[^1] with { Evaluations = stages[^1].Evaluations + count - counted }, count);
        }
    }
}
