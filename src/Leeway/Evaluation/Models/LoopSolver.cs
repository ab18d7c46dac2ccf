namespace Leeway.Evaluation.Models;

/// <summary>
/// Makes models that feed each other agree, by sweeping through them in turn (Gauss-Seidel). Every design starts from the
/// stated guesses, so its answer does not depend on the designs before it. The designs of a batch advance together.
/// </summary>
internal static class LoopSolver
{
    /// <summary>Outputs agree when a sweep changes them by less than this share, or by no more than their noise.</summary>
    public const double Agreement = 1e-11;

    public static void Solve(ModelStage stage, Snapshot[] snapshots)
    {
        var open = snapshots.Select(snapshot => new LoopIteration(stage, snapshot)).ToList();
        while (open.Count > 0)
        {
            open.ForEach(iteration => iteration.Begin());
            foreach (var model in stage.Models)
            {
                model.Fill([.. open.Select(iteration => iteration.Snapshot).Where(snapshot => snapshot.Failure is null)]);
            }

            open.RemoveAll(iteration => iteration.Finish());
        }
    }
}
