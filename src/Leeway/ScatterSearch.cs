using Leeway.Analysis.Scatter;
using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway;

/// <summary>
/// The strategy for scatter, an exchange method. Each round runs the problem with the demands found so far, and then assesses
/// its answer, which adds the worst cases that break it and moves the quantiles to where they were sampled.
/// </summary>
/// <param name="evaluator">Of the problem at its nominal values.</param>
/// <param name="scatter">What scatters, and how much.</param>
/// <param name="options">For the last round. The others go no deeper than the verdict.</param>
/// <param name="earlier">A search with other spreads, whose design and worst cases are taken over.</param>
internal sealed class ScatterSearch(Evaluator evaluator, CompiledScatter scatter, SolveOptions options, ScatterSearch? earlier =
    null)
{
    /// <summary>
    /// A worst case that moves with the design, as a resonance does, takes a round for each step that it moves.
    /// </summary>
    private const int MostRounds = 60;

    /// <summary>After this many rounds with quantiles, a design that holds is kept although some reliability has slack.</summary>
    private const int MostTightenings = 12;

    /// <summary>A quantile's model can be wrong far from its design, so it may rule out every design this often.</summary>
    private const int MostRefusals = 2;

    private readonly CompiledProblem problem = evaluator.Problem;

    /// <summary>The listed variables' values in each design that held.</summary>
    private readonly HashSet<double[]> held = new(ExactVector.Comparer);
    private ScenarioDemands demands = new(earlier?.demands.WorstCases ?? [], [], MeanScenarios(scatter, options));
    private double[] design = earlier?.design ?? FreeVariables.Of(evaluator.Problem).Stated;
    private (Result Result, DesignAssessment Assessment)? sound;
    private int tightenings;

    /// <summary>Its verdict is on the demands, and <see cref="Holds"/> on the scatter itself.</summary>
    public Result Result { get; private set; } = new();

    /// <summary>Of that result's design; null if there is none, or it was not finished.</summary>
    public DesignAssessment? Assessment { get; private set; }

    /// <summary>Whether a design was found that meets the constraints at its nominal values.</summary>
    public bool IsNominallyFeasible { get; private set; }

    /// <summary>Whether another round would change nothing.</summary>
    public bool IsSettled { get; private set; }

    public RunStoppedException? Stop { get; private set; }

    /// <summary>The evaluations that were spent before the run that gave the result.</summary>
    public int Spent { get; private set; }

    public bool Holds => HasDesign && Assessment is { Holds: true };

    public bool HasQuantiles => demands.Quantiles.Length > 0;

    private bool HasDesign => Result.Status is Status.Optimal or Status.Feasible;

    public ScatterSearch Run()
    {
        try
        {
            Iterate();
        }
        catch (RunStoppedException stopped)
        {
            Stop = stopped;
        }

        if (!Holds && sound is var (result, assessment))
        {
            (Result, Assessment, IsSettled) = (result, assessment, false);
        }

        return this;
    }

    /// <summary>Each column of the correlations' factor, forwards and backwards.</summary>
    private static double[][] MeanScenarios(CompiledScatter scatter, SolveOptions options) =>
    [
        .. from axis in Matrix.Identity(options.Objective == ObjectiveValue.Mean ? scatter.Random.Length : 0).RowList()
           let distances = scatter.Correlation?.FactorTimes(axis) ?? axis
           from sign in (int[])[1, -1]
           select Enumerable.Range(0, scatter.Values.Length)
               .Select(k => Array.IndexOf(scatter.Random, k) is >= 0 and var at ? (sign * distances[at]) + 0.0 : 0).ToArray(),
    ];

    private void Iterate()
    {
        var isFixed = problem.Variables.All(variable => variable.Min == variable.Max);
        var needsDemands = scatter.Tolerances.Length > 0 || scatter.Chances.Any(chance => chance is not null);
        var (isLast, refusals) = (options.Depth == Depth.None || !needsDemands, 0);
        for (var round = 0; round < MostRounds; round++)
        {
            Solve(isLast ? options : options with { Depth = Depth.None, Pictures = null });
            var mayRetry =
                Result.Status == Status.Infeasible && demands.Quantiles.Length > 0 && !isFixed && refusals++ < MostRefusals;
            if (Result.Stop == StopReason.Cancelled
                || !(HasDesign || mayRetry || (isFixed && Result.Status == Status.Infeasible)))
            {
                return;
            }

            var before = demands;
            Assess();
            IsSettled = IsSettled || (Holds && IsTight());
            var isStuck =
                before.WorstCases.SequenceEqual(demands.WorstCases) && before.Quantiles.SequenceEqual(demands.Quantiles);
            if (IsSettled ? isLast : isStuck || (!HasDesign && !mayRetry))
            {
                return;
            }

            // The last round only adds the analysis, so it keeps the demands that gave the design.
            (isLast, demands) = IsSettled ? (true, before) : (isLast, demands);
        }
    }

    private void Solve(SolveOptions settings)
    {
        (evaluator.Budget.Stage, Spent) = (EvaluationBudget.Searching, evaluator.Budget.SearchCount);
        var restated = ScenarioCompiler.Restate(problem, new(scatter, design), demands, evaluator.RunModel);

        // The sides of one constraint would pass for a window, and no other method knows of scenarios.
        var method = settings.Method == "auto" && evaluator.Graph.Needed.Length > 0 ? "sqp" : settings.Method;
        Result = new Run(evaluator.Extended(restated), settings with { Method = method }).Finish();
        evaluator.Budget.Stage = EvaluationBudget.Searching;
        IsNominallyFeasible |= HasDesign;
        double[] next =
            [.. problem.Variables.Select(variable => Result.Variables[variable.Name]), .. design[problem.Variables.Count..]];
        if (!next.SequenceEqual(design))
        {
            (design, Assessment, IsSettled) = (next, null, false);
        }
    }

    private void Assess()
    {
        if (Assessment is not null)
        {
            return;
        }

        var assessment = new DesignAssessment(evaluator, new(scatter, design), demands);
        if (assessment.WorstCases.Centre.Failed)
        {
            return;
        }

        assessment.Check(options.Objective != ObjectiveValue.Worst
            ? null : problem.Goal == Goal.Maximize ? -Result.Objective
            : Result.Objective);
        (Assessment, demands) = (assessment, assessment.Demands);
        sound = Holds && !assessment.HasWorseObjective ? (Result, assessment) : sound;
    }

    /// <summary>
    /// Whether no reliability that holds the design back has slack. Listed variables are held back by limits that do not bind, so
    /// their values must have come up before.
    /// </summary>
    private bool IsTight()
    {
        var isRepeated = problem.Listed.Count == 0
            || !held.Add([.. problem.Listed.SelectMany(listed => listed.Columns).Select(column => design[column])]);
        return !Assessment!.HasWorseObjective
            && (demands.Quantiles.Length == 0 || problem.Goal == Goal.None || ++tightenings > MostTightenings
            || (isRepeated && !demands.Quantiles.Any(model =>
                Assessment.HasSlack(model.Constraint)
                    && Result.Constraints[problem.ConstraintNames[model.Constraint]].Price is not (null or 0))));
    }
}
