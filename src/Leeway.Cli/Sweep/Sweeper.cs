using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Studies;
using static System.FormattableString;

namespace Leeway.Cli.Sweep;

/// <summary>
/// Works through a grid in waves that spread from its first point. A search starts from the nearest design of the waves
/// before, so the points of one wave can run side by side, and no result depends on timing.
/// </summary>
internal sealed class Sweeper(Study study, Grid grid, bool optimises, Func<SolveOptions, SolveOptions> adjust)
{
    /// <summary>Each is kept with its name until the sweep ends, and this many take several hundred megabytes.</summary>
    private const int MostValues = 2_000_000;

    private readonly StudyFamily family = study.Family();
    private readonly SweepPoint?[] points = new SweepPoint?[grid.Count];

    /// <summary>For each finished point, the nearest that has a design: itself, or one that it could have started from.</summary>
    private readonly SweepPoint?[] guides = new SweepPoint?[grid.Count];

    /// <summary>When cancelled, gives the points that are finished.</summary>
    /// <exception cref="StudyException">The study is wrong at an end of the grid. Nothing has been evaluated.</exception>
    public SweepResult Run(IProgress<SolveProgress> progress, CancellationToken cancellation)
    {
        var (jobs, tally) = (adjust(study.Options).Jobs, new Tally(grid.Count, progress));
        CheckEnds();
        var (fault, notes) = study.WithPrograms(() => RunWaves(jobs, tally, cancellation));
        return new(study.Problem, grid, optimises, [.. points.OfType<SweepPoint>()], notes, fault);
    }

    /// <summary>Starts the free variables from a neighbour's design, which may lie outside this point's bounds.</summary>
    private static void StartFrom(IReadOnlyDictionary<string, double> design, Problem problem)
    {
        var free = problem.Variables.Where(variable => variable.Min < variable.Max).ToList();
        foreach (var variable in free)
        {
            variable.Confine(variable.Min, variable.Max, design.GetValueOrDefault(variable.Name, variable.Start));
        }

        // Sweeping a fraction changes the share that is left for the others.
        foreach (var mixture in problem.Whole.Mixtures)
        {
            Mixture.Arrange(mixture.Name, Array.ConvertAll(mixture.Fractions, index => problem.Whole.Variables[index]));
        }

        // The user did not state these starts, and needs no note on their being moved.
        free.ForEach(variable => variable.Confine(variable.Min, variable.Max, variable.Start));
    }

    private static int Rank(SweepPoint point) => point.Status switch
    {
        Status.Optimal => 0,
        Status.Feasible => 1,
        Status.Failed => 3,
        _ => 2,
    };

    /// <summary>Catches an unknown name, a wrong formula, or a range that leaves a variable's bounds.</summary>
    private void CheckEnds()
    {
        foreach (var problem in grid.Ends.Select(index => family.At(grid.At(index)).Problem))
        {
            try
            {
                var compiled = ProblemCompiler.Compile(problem);
                var each = compiled.Variables.Count + compiled.Reported.Rows + problem.Whole.OutputCount;
                if ((long)each * grid.Count > MostValues)
                {
                    throw new UsageException(SweepAxis.Option, Invariant(
                        $"{grid.Count:N0} points of {each:N0} values each are too many; the limit is {MostValues:N0} in all"));
                }
            }
            catch (ProblemException fault)
            {
                throw family.Locate(fault);
            }
        }
    }

    private StudyException? RunWaves(int jobs, Tally tally, CancellationToken cancellation)
    {
        // A sheet has one writer. Slurm takes a search's share of 1 job to mean no limit.
        var isSerial = family.HasExperiment || (optimises && family.Workspace.UsesCluster);
        try
        {
            foreach (var wave in optimises ? grid.Waves : [[.. Enumerable.Range(0, grid.Count)]])
            {
                var threads = isSerial ? 1 : Math.Min(jobs, wave.Length);
                SideBySide.Map(wave, threads, index => Finish(index, jobs / threads, tally, cancellation), cancellation);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return null;
        }
        catch (StudyException fault)
        {
            return fault;
        }

        return null;
    }

    private SweepPoint Finish(int index, int jobs, Tally tally, CancellationToken cancellation)
    {
        // An experiment's design is settled only over many runs, and trials asked for from an unsettled one would be wasted.
        var guide = !optimises || family.HasExperiment ? null
            : grid.Before(index).Select(before => guides[before]).OfType<SweepPoint>()
                .MinBy(solved => grid.Distance(solved.Index, index));
        var point = Attempt(index, guide, jobs, tally, cancellation);
        var isUnchecked = study.Options.OneShot.Check is false
            && point is { Status: Status.Feasible, Stop: StopReason.Converged };
        if (guide is not null && !isUnchecked && point is { IsSolved: false, Stop: not (null or StopReason.Budget) })
        {
            // The neighbour's design may be one that the model cannot run here, or may lead into a dead end.
            var afresh = Attempt(index, null, jobs, tally, cancellation);
            point = (Beats(afresh, point) ? afresh : point) with { Evaluations = point.Evaluations + afresh.Evaluations };
        }

        (points[index], guides[index]) = (point, point.HasDesign ? point : guide);
        tally.CountPoint(optimises ? 0 : point.Evaluations);
        return point;
    }

    private bool Beats(SweepPoint rival, SweepPoint point) => Rank(rival) < Rank(point)
        || (rival.Status == Status.Feasible && point.Status == Status.Feasible
            && (study.Problem.Goal == Goal.Maximize ? -1 : 1) * (rival.Design.Objective - point.Design.Objective) < 0);

    /// <summary>A study that is wrong only at this point, as with a size that is not whole, makes a failed point.</summary>
    private SweepPoint Attempt(int index, SweepPoint? guide, int jobs, Tally tally, CancellationToken cancellation)
    {
        Problem problem;
        SolveOptions options;
        try
        {
            (problem, options) = family.At(grid.At(index));
        }
        catch (StudyException fault)
        {
            return new(index, Status.Failed, fault.Message);
        }

        // A swept fraction would draw this remark at every point, each time with another sum.
        problem.Whole.Remarks.RemoveAll(remark => index > 0 && remark.Kind == RemarkKind.ScaledStarts);
        try
        {
            if (!optimises)
            {
                return SweepPoint.Of(index, problem.Evaluate(cancellation));
            }

            if (guide is not null)
            {
                StartFrom(guide.Design.Variables, problem);
            }

            // A saved one-shot iteration belongs to one point, and every other would overwrite it. Binding limits need the check.
            var oneShot = options.OneShot with { Save = null, Restart = null, Check = options.OneShot.Check ?? true };
            var result = problem.Solve(
                adjust(options) with { Jobs = jobs, Depth = Depth.None, OneShot = oneShot }, tally.Follow(), cancellation);
            return result.Stop == StopReason.Cancelled
                ? throw new OperationCanceledException(cancellation)
                : SweepPoint.Of(index, result, guide?.Number);
        }
        catch (ProblemException fault) when (index > 0)
        {
            return new(index, Status.Failed, family.Locate(fault).Message);
        }
        catch (ProblemException fault)
        {
            throw fault.Place.Keys is ["solve", "method"] && adjust(options).Method != options.Method
                ? new UsageException("--method", fault.Cause)
                : family.Locate(fault);
        }
    }
}
