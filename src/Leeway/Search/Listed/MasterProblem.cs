using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>What a proposal is for.</summary>
internal enum ProposalKind
{
    /// <summary>The best design that is predicted to be feasible.</summary>
    Best,

    /// <summary>The design that would beat the leader if the predictions were wrong by the least.</summary>
    NearMiss,

    /// <summary>The design that is predicted to come closest to the constraints.</summary>
    LeastInfeasible,
}

/// <summary>
/// Chooses the next combination to try, from separable rows. Each listed variable is a group with a column for each of its
/// candidates, so the problem is linear whatever the curves are.
/// </summary>
internal sealed class MasterProblem
{
    /// <summary>Limits on the tableau and on one proposal's work, which is a fraction of a second for a costly model.</summary>
    private const double MostEntries = 2e6, CostlyWork = 1e8, CheapWork = 1e7;

    /// <summary>The cost of a continuous move, which keeps those that gain nothing from being made.</summary>
    private const double MoveCost = 1e-4;

    /// <summary>The least gain that is sought when it is predicted, and when it is only hoped for.</summary>
    private const double PredictedGain = 1e-7, HopedGain = 1e-3;

    /// <summary>
    /// The least errors assumed: of a constraint, as six printed digits leave, and of the objective, so ties fail.
    /// </summary>
    private const double LeastError = 3e-3, LeastObjectiveError = 1e-4;

    /// <summary>No near miss is tried beyond this many times the errors.</summary>
    private const double MostErrors = 6;

    /// <summary>A smaller term is the rounding of an effect that is 0.</summary>
    private const double Negligible = 1e-11;

    /// <summary>A continuous variable's parabola is cut into segments at these moves, and trusted up to the last.</summary>
    private static readonly double[] Knots = [0, 0.02, 0.1, 0.3, 0.8, 2];

    private readonly MixedIntegerProgram program = new();
    private readonly ListedSpace space;
    private readonly Surroundings around;
    private readonly double[][] candidates;
    private readonly int[] groups;
    private readonly List<Segment> moves;

    private MasterProblem(ListedSpace space, Surroundings around, double[][] candidates)
    {
        (this.space, this.around, this.candidates) = (space, around, candidates);
        (groups, moves) = (Array.ConvertAll(candidates, each => program.AddGroup(each.Length)), AddSegments());
        foreach (var rule in space.AtStart.Domain.Rules)
        {
            double Entry(Segment move) => move.Sign * rule.Normal[move.Variable] * around.Units[move.Variable].Length;
            program.AddRow(
                [.. moves.Select(move => (move.Column, Entry(move)))],
                rule.IsEquality ? 0 : double.NegativeInfinity, Math.Max(0, -rule.Excess(around.Centre.Point.X)));
        }
    }

    /// <summary>An untried combination with its continuous variables; null if there is none of this kind.</summary>
    /// <param name="space">The problem.</param>
    /// <param name="around">Where the rows were fitted.</param>
    /// <param name="rows">The objective first. A row of the problem may have several, of which the highest counts.</param>
    /// <param name="candidates">The positions open to each listed variable.</param>
    /// <param name="kind">What is sought.</param>
    /// <param name="leader">The design to beat.</param>
    public static (double[] Positions, double[] X)? Propose(
        ListedSpace space, Surroundings around, SeparableRow[] rows, double[][] candidates, ProposalKind kind,
        ListedDesign leader)
    {
        var master = new MasterProblem(space, around, candidates);
        var target = leader.IsFeasible ? rows[0].Measured(leader) : double.PositiveInfinity;
        target = double.IsNaN(target) ? double.PositiveInfinity : target;
        if (kind == ProposalKind.NearMiss)
        {
            master.AddLimit(rows[0], target - HopedGain, 1 / (rows[0].Error + LeastObjectiveError));
        }
        else
        {
            master.AddObjective(Array.FindAll(rows, row => row.Index == 0), kind == ProposalKind.Best ? 1 : MoveCost);
        }

        foreach (var row in rows.Where(row => row.Index > 0 && !space.AtStart.Domain.Rows.Contains(row.Index)))
        {
            // A tolerance lets listed values in. Continuous ones can meet the limit, and must not lean on it.
            var allowed = around.Centre.Point.Allowed[row.Index] / row.Unit;
            master.AddLimit(row, Vectors.Largest(row.Slopes) == 0 ? allowed : Math.Clamp(row.Constant, 0, allowed), kind switch
            {
                ProposalKind.NearMiss => 1 / (row.Error + LeastError),
                ProposalKind.LeastInfeasible => row.Unit / space.RowSizes[row.Index] / leader.Violation,
                _ => null,
            });
        }

        return master.BestUntried(kind switch
        {
            ProposalKind.Best => target - PredictedGain,
            ProposalKind.NearMiss => MostErrors,
            _ => double.PositiveInfinity,
        });
    }

    /// <summary>No variable goes beyond half the way to a design that failed.</summary>
    private List<Segment> AddSegments() =>
    [
        .. from j in Enumerable.Range(0, space.AtStart.Size)
           from sign in (int[])[-1, 1]
           let room = around.Probes[j][Math.Max(0, sign)] is { Point: { Failed: true } failed }
               ? sign * around.MoveTo(failed.X[j], j) / 2
               : sign * around.MoveTo((sign < 0 ? space.AtStart.Lower : space.AtStart.Upper)[j], j)
           from knots in Knots.Zip(Knots.Skip(1))
           where knots.First < room
           let end = Math.Min(room, knots.Second)
           select new Segment(program.AddColumn(0, end - knots.First, MoveCost), j, sign, knots.First, end),
    ];

    /// <summary>A row's terms, and the range of its values. A candidate at which it is undefined is ruled out.</summary>
    private (List<(int Column, double Entry)> Entries, Enclosure Range) Terms(SeparableRow row)
    {
        var (entries, range) = (new List<(int Column, double Entry)>(), new Enclosure(row.Constant, row.Constant));
        foreach (var (k, positions) in candidates.Index())
        {
            var terms = positions.Select((position, c) => (Column: groups[k] + c, Entry: row.Term(k, position)))
                .ToLookup(term => double.IsFinite(term.Entry));
            terms[false].ToList().ForEach(term => program.Forbid(term.Column));
            entries.AddRange(terms[true]);
            range += new Enclosure(terms[true].Min(term => term.Entry), terms[true].Max(term => term.Entry));
        }

        foreach (var move in moves)
        {
            entries.Add((move.Column, move.SlopeOf(row)));
            range += Enclosure.Between(0, move.SlopeOf(row) * (move.To - move.From));
        }

        return (entries.FindAll(entry => Math.Abs(entry.Entry) > Negligible), range);
    }

    private void AddObjective(SeparableRow[] rows, double weight)
    {
        var terms = Array.ConvertAll(rows, Terms);
        var highest = program.AddColumn(terms.Max(each => each.Range.Low), double.PositiveInfinity, weight);
        foreach (var (row, (entries, _)) in rows.Zip(terms))
        {
            program.AddRow([.. entries, (highest, -1)], double.NegativeInfinity, -row.Constant);
        }
    }

    /// <summary>With a price, the row may be missed at that cost for each unit.</summary>
    private void AddLimit(SeparableRow row, double allowed, double? price)
    {
        var ((entries, range), isEquality) = (Terms(row), space.AtStart.IsEquality[row.Index]);
        if (range.High <= allowed && !isEquality)
        {
            return;
        }

        int[] signs = price is null ? [] : isEquality ? [-1, 1] : [-1];
        entries.AddRange(signs.Select(sign => (program.AddColumn(0, double.PositiveInfinity, price ?? 0), (double)sign)));
        program.AddRow(entries, isEquality ? -allowed - row.Constant : double.NegativeInfinity, allowed - row.Constant);
    }

    private (double[] Positions, double[] X)? BestUntried(double cutoff)
    {
        if (program.Size > MostEntries)
        {
            return null;
        }

        (double[], double[])? found = null;
        var (mostWork, cancellation) = (space.AtStart.IsCheap ? CheapWork : CostlyWork, space.Evaluator.Budget.Cancellation);
        new LinearBranchAndBound(program).Run(cutoff, Offer, work => work < mostWork && !cancellation.IsCancellationRequested);
        return found;

        double Offer(double[] decisions, double[] columns, double objective)
        {
            double[] positions = [.. decisions.Select((decision, k) => candidates[k][(int)decision])];
            if (space.Known(positions) is not { IsReadjusted: true })
            {
                var x = around.Centre.Point.X.Select((_, j) =>
                    around.ValueAfter(moves.Where(move => move.Variable == j).Sum(move => move.Sign * columns[move.Column]), j));
                (found, cutoff) = ((positions, [.. x]), objective - PredictedGain);
            }

            return cutoff;
        }
    }

    /// <summary>The column that holds part of one continuous variable's move, down or up.</summary>
    private sealed record Segment(int Column, int Variable, int Sign, double From, double To)
    {
        public double SlopeOf(SeparableRow row) =>
            (Sign * row.Slopes[Variable]) + (row.Bends[Variable][Math.Max(0, Sign)] * (From + To));
    }
}
