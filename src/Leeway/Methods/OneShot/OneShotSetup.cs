using Leeway.Evaluation;
using static System.FormattableString;

namespace Leeway.Methods.OneShot;

/// <summary>
/// Sets a run up: afresh, from where a saved one stopped, or with only the main solution of one that was saved.
/// </summary>
internal static class OneShotSetup
{
    /// <exception cref="ProblemException">The file to restart from does not fit the models.</exception>
    public static OneShotIteration Prepare(
        DesignSpace space, double[] start, OneShotOptions options, CheckKind check, SolverEnsemble ensemble, StateFile file)
    {
        var saved = options.Restart is { } path ? StateFile.Load(path) : null;
        var subject = SubjectOf(space, options);
        var resumes = saved?.Subject == subject && space.Size > 0;
        var state = resumes ? saved! : new()
        {
            Subject = subject,
            Design = start,
            Scales = Tuning.ScalesAt(space, start, options.Units),
            Rotation = options.Rotation,
            Peak = saved?.Peak ?? 0,
        };
        var tuning = new Tuning(space, options, check, state);
        state.Axes = resumes
            ? state.Axes
            : RotatedAxes.First(space.Size, space.IsEquality.Count(isEquality => isEquality), tuning);
        if (saved is not null
            && !ensemble.Restore(resumes ? saved.Lanes : [.. Enumerable.Repeat(saved.Lanes[0], space.Size + 1)]))
        {
            throw StateFile.Fault("restart", $"the solutions in '{options.Restart}' do not fit this problem's models");
        }

        state.Lanes = [];
        var iteration = new OneShotIteration(space, state, tuning, ensemble, file);
        if (options.Restart is not null)
        {
            iteration.Notes.Add(saved is null ? $"There is no state in '{options.Restart}' yet, so the run started afresh."
                : resumes ? Invariant($"The run went on from iteration {state.Iterations} of '{options.Restart}'.")
                : $"'{options.Restart}' was saved from an analysis or another problem, so only its main solution was used.");
        }

        return iteration;
    }

    private static string SubjectOf(DesignSpace space, OneShotOptions options)
    {
        var (labels, problem) = (space.Labels, space.Evaluator.Problem);
        return string.Join('\n', [
            Invariant($"{options.Rotation} {options.Units} {problem.Goal} {problem.ColumnCount}"),
            .. labels.Variables.Select((name, j) => Invariant($"{name} {space.Lower[j]:R} {space.Upper[j]:R}")),
            .. problem.Sides.Select((side, k) => Invariant($"{labels.Rows[k + 1]} {side.Relation}")),
        ]);
    }
}
