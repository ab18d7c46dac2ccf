using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// A local search that evaluates only listed values: sequential mixed-integer linear programming in a trust region.
/// <list type="number">
/// <item>Measure each variable's effect beside the centre, and fit each row (see <see cref="SeparableRow"/>).</item>
/// <item>Let the <see cref="MasterProblem"/> propose a combination, and search its continuous variables.</item>
/// <item>If it is better, it is the new centre. If not, correct the rows by it, narrow the region, and propose again.</item>
/// <item>When nothing is left to propose, look once more in a wide region, and then at every neighbour.</item>
/// </list>
/// </summary>
/// <param name="space">The problem.</param>
/// <param name="region">What is open to each listed variable.</param>
/// <param name="isEnough">If given, it ends the search early, and the last step is left out.</param>
internal sealed class SequentialSearch(ListedSpace space, Alternatives[] region, Func<bool>? isEnough = null)
{
    /// <summary>In a result's method and stages.</summary>
    public const string Name = "sequential-milp";

    /// <summary>
    /// The reach of the first trust region, and of the last look, in which a fine list can make up for a coarse one.
    /// </summary>
    private const double FirstReach = 0.25, WideReach = 0.5;

    /// <summary>The rows are tested on this many of the latest designs.</summary>
    private const int MostTests = 6;

    /// <summary>A sample that beats the centre takes its place only after this many proposals, which may gain far more.</summary>
    private const int MissesBeforeSample = 4;

    /// <summary>Each move improves the design, so this only bounds a variable that runs away.</summary>
    private const int MostMoves = 200;

    /// <summary>How many other combinations are tried when the start cannot be evaluated.</summary>
    private const int MostRestarts = 32;

    private readonly ListedTrustRegion trust = new(region);
    private readonly List<ListedDesign> tests = [];
    private double reach = FirstReach;
    private ListedDesign leader = null!;

    /// <summary>How many combinations it has proposed.</summary>
    public int Proposals { get; private set; }

    /// <summary>How many proposals in a row may fail. One without continuous variables costs a single evaluation.</summary>
    private int Patience => (3 + region.Count(open => open.Count > 1)) * (space.Continuous.Length == 0 ? 2 : 1);

    /// <summary>Returns the design on which it ended, if no neighbour of that is better.</summary>
    public ListedDesign? From(double[] positions, double[] x)
    {
        leader = space.Readjust(positions, x);
        FindWorkingStart(x);
        for (var moves = 0; moves < MostMoves && !leader.Point.Failed && isEnough?.Invoke() != true; moves++)
        {
            var centre = leader = space.Readjust(leader.Positions, leader.Point.X);
            if (double.IsNegativeInfinity(space.CutoffOf(centre)))
            {
                return centre;
            }

            if (!Narrow(centre) && (isEnough is not null || !LookAgain(centre)))
            {
                return isEnough is null ? centre : null;
            }

            tests.Add(centre);
        }

        return null;
    }

    private void FindWorkingStart(double[] x)
    {
        var (start, random) = (leader.Positions, new SeededGenerator(0));
        double Pick(double[] candidates) => candidates[(int)random.Between(0, candidates.Length)];
        for (var k = 1.0; k <= MostRestarts && leader.Point.Failed && !space.AtStart.SeemsBroken; k++)
        {
            leader = space.Evaluate([[.. start.Select((position, v) => Pick(trust.Candidates(v, position, k / MostRestarts)))]],
                x)[0];
        }
    }

    private bool Consider(ListedDesign design)
    {
        var isBetter = space.Beats(design, leader);
        leader = isBetter ? design : leader;
        return isBetter;
    }

    private Surroundings Measure(ListedDesign centre, double share)
    {
        var around = Surroundings.Measure(space, centre, [.. region.Select((_, k) => trust.SamplePositions(k, centre, share))]);
        around.Designs.ToList().ForEach(design => Consider(design));
        return around;
    }

    private SeparableRow[] Fit(Surroundings around, List<ListedDesign> missed)
    {
        List<ListedDesign> latest = [.. tests.TakeLast(MostTests)];
        var rows = Enumerable.Range(0, space.AtStart.Rows).Select(row => SeparableRow.Of(space, around, row, latest)).ToArray();
        missed.ForEach(design => Array.ForEach(rows, row => row.Match(design)));
        return rows;
    }

    /// <summary>Proposes in an ever narrower region. Returns whether the centre was beaten.</summary>
    private bool Narrow(ListedDesign centre)
    {
        var (around, sampled, missed) = (Measure(centre, reach), reach, new List<ListedDesign>());
        for (var misses = 0; misses < (ReferenceEquals(leader, centre) ? Patience : MissesBeforeSample); misses++)
        {
            if (region.Where((open, k) =>
                open.Rows is null && 2 * trust.SampleOffset(k, centre, reach) <= trust.SampleOffset(k, centre, sampled)).Any())
            {
                (around, sampled, missed, misses) = (Measure(centre, reach), reach, [], 0);
            }

            if (isEnough?.Invoke() == true || Try(around, missed, reach) is not { } trial)
            {
                break;
            }

            var step = trial.Positions.Select((position, k) => trust.ShareOfStep(k, centre.Positions[k], position)).Max();
            if (Consider(trial))
            {
                reach = Math.Min(1, Math.Max(reach / 2, 2 * step));
                break;
            }

            // The first correction often suffices, so the region narrows at every second miss.
            reach = misses % 2 == 1 || trial.Point.Failed ? Math.Min(reach, step) / 2 : reach;
        }

        return !ReferenceEquals(leader, centre);
    }

    private bool LookAgain(ListedDesign centre) =>
        LookWider(centre) || ApproximateFromOutside(centre) || TryPairs(centre) || TryNeighbours(centre);

    private bool LookWider(ListedDesign centre)
    {
        var (around, missed) = (Measure(centre, WideReach), new List<ListedDesign>());
        for (var misses = 0; misses < Patience && ReferenceEquals(leader, centre); misses++)
        {
            if (Try(around, missed, WideReach) is not { } trial)
            {
                break;
            }

            reach = Consider(trial) ? FirstReach : reach;
        }

        return !ReferenceEquals(leader, centre);
    }

    /// <summary>
    /// Outer approximation: the continuous variables are taken by their tangents, at the centre and at each combination that
    /// follows. That is optimistic if the problem is convex, so it finds combinations whose optimum lies far from the centre's.
    /// </summary>
    private bool ApproximateFromOutside(ListedDesign centre)
    {
        if (space.Continuous.Length == 0)
        {
            return false;
        }

        var around = Measure(centre, WideReach);
        SeparableRow[] tangents =
            [.. Enumerable.Range(0, space.AtStart.Rows).Select(row => SeparableRow.Tangent(space, around, row))];
        var rows = tangents;
        for (var misses = 0; misses < Patience && Propose(around, rows, WideReach, ProposalKind.Best) is { } trial; misses++)
        {
            if (Consider(trial))
            {
                break;
            }

            if (!trial.Point.Failed && space.Solver.Differentiate(trial) is var (slopes, _))
            {
                var cuts = tangents.Select(row => row.Touching(trial, slopes.Jacobian.DenseRow(row.Index)));
                rows = [.. rows, .. cuts.OfType<SeparableRow>()];
            }
        }

        return !ReferenceEquals(leader, centre);
    }

    /// <summary>The next proposal of the fitted rows, searched; null if there is none.</summary>
    private ListedDesign? Try(Surroundings around, List<ListedDesign> missed, double share)
    {
        var rows = Fit(around, missed);
        var trial = Propose(around, rows, share, ProposalKind.Best)
            ?? Propose(around, rows, share, leader.IsFeasible ? ProposalKind.NearMiss : ProposalKind.LeastInfeasible);
        if (trial is { Point.Failed: false })
        {
            missed.Add(trial);
            tests.Add(trial);
        }

        return trial;
    }

    private ListedDesign? Propose(Surroundings around, SeparableRow[] rows, double share, ProposalKind kind)
    {
        var centre = around.Centre;
        double[][] candidates = [.. centre.Positions.Select((position, k) =>
            around.Samples[k].Length > 0 ? trust.Candidates(k, position, share) : [position])];
        if (MasterProblem.Propose(space, around, rows, candidates, kind, leader) is not var (positions, x))
        {
            return null;
        }

        // The proposed continuous variables are the start, unless the centre's come nearer to the constraints.
        Proposals++;
        var isAstray = space.Evaluate([positions], x)[0] is { IsFeasible: false } proposed
            && space.Evaluate([positions], centre.Point.X)[0].Violation < proposed.Violation;
        return space.Readjust(positions, isAstray ? centre.Point.X : x);
    }

    /// <summary>
    /// Follows a valley that runs across the lists, if the separable rows have failed to predict the objective.
    /// </summary>
    private bool TryPairs(ListedDesign centre)
    {
        if (!Interactions.Suit(space, region, centre))
        {
            return false;
        }

        var around = Measure(centre, 0);
        var interactions = Interactions.Measure(space, region, around, Fit(around, []));
        interactions?.Corners.ForEach(corner => Consider(corner));
        foreach (var positions in interactions?.Promising(leader).Take(Patience) ?? [])
        {
            Proposals++;
            if (Consider(space.Readjust(positions, [])))
            {
                break;
            }
        }

        return !ReferenceEquals(leader, centre);
    }

    /// <summary>Those that are best as they stand have their continuous variables searched first.</summary>
    private bool TryNeighbours(ListedDesign centre)
    {
        var neighbours = region.SelectMany((open, k) =>
            open.Variable.Neighbours(centre.Positions[k]).Where(open.Contains).Select(position => centre.With(k, position)));
        return space.Evaluate(neighbours, centre.Point.X).OrderBy(design => (design.Violation, design.Objective))
            .Any(design => Consider(space.Readjust(design.Positions, centre.Point.X)));
    }
}
