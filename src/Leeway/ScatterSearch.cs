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
/// <param name="mean">How the objective's mean is taken.</param>
/// <param name="options">For the last round. The others go no deeper than the verdict.</param>
/// <param name="earlier">A search with other spreads, whose design and worst cases are taken over.</param>
internal sealed class ScatterSearch(
    Evaluator evaluator, CompiledScatter scatter, MeanRule mean, SolveOptions options, ScatterSearch? earlier = null)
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
    private ScenarioDemands demands = new(earlier?.demands.WorstCases ?? [], [], mean);
    private double[] design = earlier?.design ?? FreeVariables.Of(evaluator.Problem).Stated;
    private (Result Result, DesignAssessment Assessment)? sound;
    private int tightenings;
    private int refusals;

    /// <summary>Its verdict is on the demands, and <see cref="Holds"/> on the scatter itself.</summary>
    public Result Result { get; private set; } = new();

    /// <summary>Of that result's design; null if there is none, or it was not finished.</summary>
    public DesignAssessment? Assessment { get; private set; }

    /// <summary>Whether a design was found that meets the constraints at its nominal values.</summary>
    public bool IsNominallyFeasible { get; private set; }

    /// <summary>Whether another round would change nothing.</summary>
    public bool IsSettled { get; private set; }

    public RunStoppedException? Stop { get; private set; }

    public bool Holds => HasDesign && Assessment is { Holds: true };

    public MeanRule Mean => demands.Mean;

    public bool HasQuantiles => demands.Quantiles.Length > 0;

    private bool HasDesign => Result.Status is Status.Optimal or Status.Feasible;

    private bool IsFixed => problem.Variables.All(variable => variable.Min == variable.Max);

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

    /// <summary>Once the rounds have settled, one more adds the analysis. If that finds a better design, they go on.</summary>
    private void Iterate()
    {
        var isAnalysed = options.Depth == Depth.None || !scatter.IsDemanding;
        for (var round = 0; round < MostRounds; round++)
        {
            Solve(isAnalysed ? options : options with { Depth = Depth.None, Pictures = null }, isFirst: round == 0);
            if (!IsWorthAssessing() || (Assessment ??= Assess()) is not { } assessment)
            {
                return;
            }

            IsSettled = IsSettled || (Holds && IsTight(assessment));
            if (IsSettled ? isAnalysed : assessment.Demands.IsSameAs(demands) || (IsFixed && !HasDesign))
            {
                return;
            }

            (isAnalysed, demands) = IsSettled ? (true, demands) : (isAnalysed, assessment.Demands);
        }
    }

    private void Solve(SolveOptions settings, bool isFirst)
    {
        evaluator.Budget.Stage = EvaluationBudget.Searching;
        var restated = ScenarioCompiler.Restate(problem, new(scatter, design), demands, evaluator.RunModel);

        // The sides of one constraint would pass for a window, and no other method knows of scenarios.
        var method = settings.Method == "auto" && evaluator.Graph.Needed.Length > 0 ? "sqp" : settings.Method;
        var result = new Run(evaluator.Extended(restated), settings with { Method = method }).Finish();
        evaluator.Budget.Stage = EvaluationBudget.Searching;
        if (result.Status == Status.Failed && !isFirst)
        {
            throw new RunStoppedException(result.Stop, result.Stop switch
            {
                StopReason.Budget => "the budget allows no further round",
                StopReason.Cancelled => "the run was cancelled",
                _ => "no design nearby could be evaluated throughout the scatter",
            });
        }

        Result = result with { Iterations = Result.Iterations + result.Iterations };
        IsNominallyFeasible |= HasDesign;
        double[] next =
            [.. design.Select((value, column) => result.Variables.GetValueOrDefault(problem.InputName(column), value))];
        if (!next.SequenceEqual(design))
        {
            (design, Assessment, IsSettled) = (next, null, false);
        }
    }

    /// <summary>An infeasible design is, if it is the only one, or if a quantile's model may have ruled out the rest.</summary>
    private bool IsWorthAssessing() => Result.Stop != StopReason.Cancelled
        && (HasDesign || (Result.Status == Status.Infeasible && (IsFixed || (HasQuantiles && refusals++ < MostRefusals))));

    private DesignAssessment? Assess()
    {
        var assessment = new DesignAssessment(evaluator, new(scatter, design), demands);
        if (assessment.WorstCases.Centre.Failed)
        {
            return null;
        }

        var sign = problem.Goal == Goal.Maximize ? -1 : 1;
        assessment.Check(options.Objective == ObjectiveValue.Worst ? sign * Result.Objective : null);
        if (HasDesign && assessment is { Holds: true, HasWorseObjective: false })
        {
            sound = (Result, assessment);
        }

        return assessment;
    }

    /// <summary>
    /// Whether no reliability that holds the design back has slack. Listed variables are held back by limits that do not bind, so
    /// their values must have come up before.
    /// </summary>
    private bool IsTight(DesignAssessment assessment)
    {
        bool IsLoose(QuantileModel model) => assessment.HasSlack(model.Constraint)
            && Result.Constraints[problem.ConstraintNames[model.Constraint]].Price is not (null or 0);
        double[] listed = [.. problem.Listed.SelectMany(variable => variable.Columns).Select(column => design[column])];
        var isRepeated = listed.Length == 0 || !held.Add(listed);
        var hasNothingToTighten = !HasQuantiles || problem.Goal == Goal.None || ++tightenings > MostTightenings;
        return !assessment.HasWorseObjective && (hasNothingToTighten || (isRepeated && !demands.Quantiles.Any(IsLoose)));
    }
}
