using Leeway.Evaluation;

namespace Leeway.Analysis.Box;

/// <summary>A failure has no value or slope to plan with, so it is kept out of the box by moving the frame.</summary>
internal static class FailureExclusion
{
    /// <summary>Each halving costs an evaluation: these find the edge to a millionth, or to 2 %.</summary>
    private const int ExactHalvings = 20, CostlyHalvings = 6;

    public static int Halvings(NumericProblem problem) => problem.IsCheap ? ExactHalvings : CostlyHalvings;

    /// <summary>
    /// Finds the variables that each cure the failure by returning to the optimum, and how far they must return.
    /// </summary>
    public static Hyperbox Exclude(BoxSpecification spec, Hyperbox frame, double[] failure)
    {
        var (problem, origin) = (spec.Optimum.Problem, spec.Optimum.Point.X);
        var moved = Enumerable.Range(0, origin.Length).Where(j => failure[j] != origin[j]).ToList();
        var trials = problem.Evaluate([.. moved.Select(j => Returned([j], 1))]);
        var culprits = moved.Where((_, k) => !trials[k].Failed).ToList() is { Count: > 0 } cures ? cures : moved;
        var (fails, works) = (0.0, 1.0);
        for (var k = 0; k < Halvings(problem); k++)
        {
            var middle = (fails + works) / 2;
            (fails, works) = problem.Evaluate(Returned(culprits, middle)).Failed ? (middle, works) : (fails, middle);
        }

        // Slopes are often infinite on the very edge, so the frame stays one more interval away.
        var (edge, fenced) =
            (Returned(culprits, Math.Min(1, works + (works - fails))), new Hyperbox([.. frame.Low], [.. frame.High]));
        foreach (var j in culprits)
        {
            (fenced.Low[j], fenced.High[j]) = failure[j] > origin[j]
                ? (frame.Low[j], Math.Min(frame.High[j], edge[j]))
                : (Math.Max(frame.Low[j], edge[j]), frame.High[j]);
        }

        return fenced;

        double[] Returned(List<int> variables, double share)
        {
            double[] design = [.. failure];
            variables.ForEach(j => design[j] = origin[j] + ((1 - share) * (failure[j] - origin[j])));
            return design;
        }
    }
}
