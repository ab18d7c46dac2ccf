using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Methods.InteriorPoint;
using Leeway.Methods.Sqp;
using Leeway.Methods.VariableMetric;
using Leeway.Numerics;
using Leeway.Optimality;
using Leeway.Optimality.Sensitivities;

namespace Leeway.Methods.Multilevel;

/// <summary>All that a node needs for one optimisation. Nothing in it changes meanwhile.</summary>
/// <param name="Start">Its own and given values, their scales, and its bounds and move limits.</param>
/// <param name="Children">What stands in for its subsystems.</param>
/// <param name="Earlier">What it gave last time, if anything.</param>
internal sealed record NodeTask(Neighbourhood Start, Representation[] Children, Representation? Earlier);

/// <summary>The end of a node's optimisation, with each row's multiplier and which bounds are active (-1 or 1).</summary>
internal sealed record NodeOptimum(
    NodeProblem Problem, Point Point, Derivatives Slopes, double[] Scales, double[] Multipliers, int[] AtBound);

/// <summary>The report's operators OPT, in both its modes, and SEN, for one node.</summary>
internal sealed class NodeOptimiser(NodeTask assignment, SolveOptions options)
{
    /// <summary>Above this many variables and slacks the sparse method is the faster.</summary>
    private const int MostDense = 80;

    /// <summary>A parent meets most facets within three rounds. Any that it has not met are found in the next cycle.</summary>
    private const int MostRounds = 8;

    /// <summary>Below this, a relaxed equality holds and a multiplier is 0.</summary>
    private const double Negligible = 1e-10;

    /// <summary>Above this violation, a margin under strict equalities says little about where it would vanish.</summary>
    private const double FarOut = 0.02;

    /// <summary>A limit with more room than this does not bind.</summary>
    private const double Slackness = 1e-5;

    private readonly Node node = assignment.Start.Node;
    private readonly Neighbourhood start = assignment.Start;
    private readonly MultilevelOptions settings = options.Multilevel;
    private readonly DesignSpace space = assignment.Start.Node.Narrow(assignment.Start.Values);

    private bool IsSquared => settings.Cumulative == CumulativeConstraint.Squared;

    /// <summary>Mode 2 (eq. 8): the objective, within the move limits, with the children as their representations.</summary>
    public NodeOptimum OptimiseTop(TopPenalty topPenalty) =>
        Optimise(space.Evaluate(start.Values), node.Sizes!, isRelaxed: true, topPenalty);

    /// <summary>Mode 1 (eq. 3), and the sensitivity of its optimum.</summary>
    /// <exception cref="NodeFailedException">No design that works was found.</exception>
    public Representation OptimiseSubsystem()
    {
        var first = FirstWorking();
        if (node.Sizes is null)
        {
            node.Analyse([.. first.X, .. start.Given], start.Scales);
        }

        var (sizes, hasEqualities) = (node.Sizes!, space.IsEquality.Contains(true));
        var best = Optimise(first, sizes, settings.RelaxEqualities, null);
        var isStrict = !settings.RelaxEqualities
            && (!hasEqualities || Tolerances.AreMet(best.Problem, best.Point, best.Slopes, best.Scales, 1));
        var (chosen, cumulative, isReached) = (best.Point.Source!, best.Problem.Cumulative(best.Point), isStrict);
        var isFarOut = hasEqualities && AsViolation(cumulative) > FarOut;
        if (!settings.RelaxEqualities && (!isStrict || isFarOut))
        {
            // The parent asks for too much. How far it must yield, and which way, shows best with the equalities relaxed.
            (best, isStrict) = (Optimise(chosen, sizes, isRelaxed: true, null), false);
            (chosen, cumulative) = isReached ? (chosen, cumulative) : (best.Point.Source!, best.Problem.Cumulative(best.Point));
        }

        var found = best.Point.Source!;
        var around = new Neighbourhood(node, [.. found.X, .. start.Given], start.Scales, start.Box);
        var (point, slopes) = node.Analyse(around.Values, around.Scales);
        var design = node.Children.Length == 0 ? chosen : first;
        double Miss(Point at, int row) =>
            Math.Max(0, space.Excess(at, row) - (Tolerances.NoiseWidths * slopes.Noise[row])) / sizes[row];
        var rows = Enumerable.Range(1, space.Rows - 1);
        double[] misses = [0, .. rows.Select(row => Miss(design, row))];
        var representation = new Representation(
            around, node.Tangents(point, slopes, around.Scales, sizes, settings.Curvature), assignment.Children, settings)
        {
            Outcome = new(
                design.X, cumulative, misses.Max(), IsSquared ? Math.Sqrt(Vectors.Dot(misses, misses)) : misses.Max(),
                isReached || rows.All(row => !space.IsEquality[row] || Miss(found, row) * sizes[row] <= found.Allowed[row])),
        };
        if ((isStrict || !hasEqualities || AsViolation(cumulative) > Negligible)
            && Sensitivity(best, representation) is { } facet)
        {
            representation.Add(facet);
        }

        if (assignment.Earlier is { } earlier)
        {
            representation.Recall(earlier);
        }

        return representation;
    }

    private static NodeOptimum WithMultipliers(NodeProblem problem, SearchOutcome outcome, Derivatives slopes, double[] scales)
    {
        var (point, isSparse) = (outcome.Point, problem.Size > MostDense && problem.Formulation.TopPenalty is not null);
        if (isSparse && outcome.Evidence.Multipliers is var (multipliers, _))
        {
            // A barrier leaves a trace of a price on every limit, however far off.
            double[] binding = [.. multipliers.Select(
                (weight, row) => row > 0 && !problem.IsEquality[row] && point.Values[row] < -Slackness ? 0 : weight)];
            return new(problem, point, slopes, scales, binding, new int[problem.Size]);
        }

        var kkt =
            new KktEstimate(new Linearisation(problem, point, slopes, scales), Tolerances.At(problem, point, slopes, scales));
        return new(problem, point, slopes, scales, kkt.Multipliers, Array.ConvertAll(kkt.BoundMultipliers, Math.Sign));
    }

    /// <summary>
    /// The extrapolated design, or else the last optimum, or else any design nearby that its analysis can handle.
    /// </summary>
    private Point FirstWorking()
    {
        var wanted = space.Evaluate(start.Values[..space.Size]);
        var isLeaf = node.Children.Length == 0;
        var point = wanted.Failed && isLeaf && assignment.Earlier is { } earlier
            ? space.Evaluate(earlier.Outcome.Design)
            : wanted;
        return (!point.Failed ? point : isLeaf ? new NeighbourSampler(space, wanted.X).FindWorking() : null)
            ?? throw new NodeFailedException(node, wanted.Failure!);
    }

    /// <summary>Optimises, and again whenever the children answer the result with facets that it had not met.</summary>
    private NodeOptimum Optimise(Point source, double[] sizes, bool isRelaxed, TopPenalty? topPenalty)
    {
        for (var round = 1; ; round++)
        {
            var formulation =
                new Formulation(space.IsEquality, sizes, assignment.Children, settings.Cumulative, isRelaxed, topPenalty);
            var problem = new NodeProblem(space, formulation, start.Box, start.Given, start.Scales[..space.Size]);
            var from = problem.From(source);
            var outcome = problem.Size == 0
                ? new(from, StopReason.Converged, 0, [])
                : MethodFor(problem).Search(problem, from, problem.ScalesAt(from));
            source = problem.Interruption is { } stopped ? throw stopped : outcome.Point.Source!;
            double[] values = [.. source.X, .. start.Given];
            Array.ForEach(assignment.Children, child => child.Follow(child.Around.Node.GivenBy(values)));
            var known =
                formulation.Limits.Select(limit => limit.Facet).OfType<Facet>().ToHashSet(ReferenceEqualityComparer.Instance);
            var level = topPenalty is null ? Math.Max(0, AsViolation(problem.Cumulative(outcome.Point))) : 0;
            var isMisled = assignment.Children.SelectMany(child => child.Facets)
                .Any(facet => !known.Contains(facet) && facet.At(facet.Owner.GivenBy(values)) > level + Negligible);
            if (!isMisled || round == MostRounds)
            {
                var scales = problem.ScalesAt(outcome.Point);
                var slopes = problem.Differentiate(outcome.Point, scales, Effort.Quick)
                    ?? throw new NodeFailedException(node, "a model fails on both sides of the design");
                return WithMultipliers(problem, outcome, slopes, scales);
            }
        }
    }

    /// <summary>A cumulative constraint in the measure of the facets.</summary>
    private double AsViolation(double cumulative) => IsSquared ? Math.Sqrt(cumulative) : cumulative;

    private IMethod MethodFor(NodeProblem problem) => node.Stated.Method switch
    {
        "variable-metric" => new VariableMetricMethod(options.VariableMetric),
        "interior-point" => new InteriorPointMethod(),
        not "sqp" when problem.HasExactDerivatives && problem.Size > MostDense => new InteriorPointMethod(),
        _ => new SqpMethod(),
    };

    /// <summary>Eq. 4a at the optimum; null if no limit binds there.</summary>
    private Facet? Sensitivity(NodeOptimum best, Representation representation)
    {
        var (limits, around) = (best.Problem.Formulation.Limits, representation.Around);
        var tangents = limits.ConvertAll(representation.TangentOf);
        double Sign(int k) => limits[k].Facet is null ? Math.Sign(limits[k].Factor) : 1;
        (Tangent Row, double Multiplier)[] rows = [.. tangents.Index()
            .GroupBy(entry => entry.Item, entry => Sign(entry.Index) * best.Multipliers[entry.Index + 1],
                (IEqualityComparer<Tangent>)ReferenceEqualityComparer.Instance)
            .Select(group => (group.Key, Multiplier: group.Sum())).Where(entry => Math.Abs(entry.Multiplier) > Negligible)
            .OrderByDescending(entry => Math.Abs(entry.Multiplier))];
        if (rows.Length == 0)
        {
            return null;
        }

        var byGiven = new Matrix(best.Problem.Rows, node.Given.Length);
        foreach (var (k, tangent) in tangents.Index())
        {
            Vectors.AddScaled(byGiven.Row(k + 1), Sign(k), tangent.Slope.AsSpan(space.Size));
        }

        var slope = new OptimumSensitivity(Describe(best), SparseMatrix.FromDense(byGiven)).Objective();

        // Dividing a margin by the sum of the multipliers moves no zero, and keeps it finite at the edge of what equalities can
        // reach.
        var total = rows.Sum(entry => Math.Abs(entry.Multiplier));
        var binding = new ActiveSet(
            [.. rows.Select(entry => (entry.Row, entry.Multiplier / total))],
            [.. best.AtBound.Take(space.Size).Index().Where(bound => bound.Item != 0)]);
        Vectors.Scale(slope, 1 / total);
        var bend = settings.Curvature ? new Extrapolation(around, binding, isCurved: true).FacetHessian : null;
        if (IsSquared && bend is not null && AsViolation(best.Problem.Cumulative(best.Point)) is > FarOut and var root)
        {
            SumOfSquares.AddCurvature(bend, around, binding, root);
        }

        return around.FacetOf(binding.Rows.Sum(entry => entry.Multiplier * entry.Row.Value), slope, bend, binding);
    }

    private static Optimum Describe(NodeOptimum best) => new()
    {
        Problem = best.Problem,
        Point = best.Point,
        Derivatives = best.Slopes,
        Scales = best.Scales,
        Tolerances = best.Point.Allowed,
        Multipliers = best.Multipliers,
        BoundMultipliers =
            [.. best.Slopes.Jacobian.TransposedTimes(best.Multipliers).Select((slope, j) => best.AtBound[j] == 0 ? 0 : slope)],
        IsActive = [.. best.Multipliers.Select((weight, row) => row > 0 && weight != 0)],
        AtBound = best.AtBound,
        Accuracy = 0,
    };
}
