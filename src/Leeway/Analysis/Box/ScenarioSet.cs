using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>A position in a box at which a criterion was once broken, and where every later box must meet it.</summary>
internal sealed record Scenario(Criterion Criterion, double[] Position)
{
    /// <summary>A surrogate of its own, centred where it was last tried; null while the common one serves.</summary>
    public Surrogate? Model { get; set; }
}

/// <summary>The scenarios that a box is sized for.</summary>
internal sealed class ScenarioSet(BoxSpecification spec)
{
    /// <summary>Several scenarios at once save exchanges, but each makes the sizing slower.</summary>
    public const int ForEachCriterion = 3;

    /// <summary>
    /// A surrogate that misses a scenario by this many margins, a tenth of the room, has the wrong slopes there.
    /// </summary>
    private const double Misfit = 10;

    private readonly List<Scenario> scenarios = [];

    public IReadOnlyList<Scenario> All => scenarios;

    /// <summary>
    /// Makes scenarios of the points that break each criterion, and of the worst point of some others. Says if any is new.
    /// </summary>
    public bool Record(WorstCaseSearch check, Func<Criterion, bool>? always = null)
    {
        var (count, problem) = (scenarios.Count, spec.Optimum.Problem);
        foreach (var criterion in spec.Acceptance.Criteria.Where(each => check.Spread(each) > 0 && !problem.IsEquality[each.Row]))
        {
            var worst = check.Worst(criterion);
            var bad = check.Ranked(criterion).TakeWhile((at, k) =>
                criterion.Excess(at.Point) > Math.Max(0, worst / 2) || (k == 0 && always?.Invoke(criterion) == true));
            foreach (var position in bad.Select(at => at.Position).Take(ForEachCriterion))
            {
                Add(criterion, position);

                // Without the opposite corner, the next box would only slide away from this one.
                if (criterion.Row == 0)
                {
                    Add(criterion, Array.ConvertAll(position, t => 0 - t));
                }
            }
        }

        return scenarios.Count > count;
    }

    /// <summary>A criterion's excess at a point, by the model that the box was sized with there.</summary>
    public double Planned(Criterion criterion, BoxPoint at, NumericProblem common) =>
        criterion.Excess((Find(criterion, at.Position)?.Model ?? common).Evaluate(at.Point.X));

    /// <summary>
    /// One quadratic cannot fit every corner of a wide box. A scenario that it misses badly gets its own, with measured slopes.
    /// </summary>
    public void Localise(WorstCaseSearch check, Surrogate common)
    {
        foreach (var (criterion, at) in spec.Acceptance.Criteria.SelectMany(each => check.Points.Select(at => (each, at))))
        {
            if (Find(criterion, at.Position) is not { } scenario)
            {
                continue;
            }

            var (real, planned) = (criterion.Excess(at.Point), Planned(criterion, at, common));
            var allowed = Misfit * spec.Margin(criterion, check.Box);
            scenario.Model = Math.Abs(real - planned) > allowed && Math.Max(real, planned) > -allowed
                && spec.Optimum.Problem.Differentiate(at.Point, spec.Optimum.Scales, Effort.Quick) is { } slopes
                    ? (scenario.Model ?? common).MovedTo(at.Point, slopes, spec.Units)
                    : scenario.Model?.Through(at.Point);
        }
    }

    private void Add(Criterion criterion, double[] position)
    {
        if (Find(criterion, position) is null)
        {
            scenarios.Add(new(criterion, position));
        }
    }

    private Scenario? Find(Criterion criterion, double[] position) =>
        scenarios.Find(other => other.Criterion == criterion && ExactVector.Comparer.Equals(other.Position, position));
}
