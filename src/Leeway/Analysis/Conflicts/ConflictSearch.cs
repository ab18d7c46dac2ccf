using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Problems;
using Leeway.Search;

namespace Leeway.Analysis.Conflicts;

/// <summary>
/// Names the constraints that cannot all hold. The suspects are those that the least-violating design misses. They are
/// left out by halves, then quarters, and at last one by one, and stay out if the rest still cannot hold (the deletion
/// filter of Chinneck and Dravnieks, ORSA Journal on Computing 3, 1991). Then each member's miss is made as small as the others
/// allow, which is how far it would have to give.
/// </summary>
internal sealed class ConflictSearch(
    DesignSpace space, Candidate infeasible, Labels labels, List<string> notes)
{
    /// <summary>The searches are dense, so they take many seconds once their number times the variables passes this.</summary>
    private const int MostWork = 8000;

    /// <summary>All the pairs are tried among this many suspects at most.</summary>
    private const int MostPaired = 10;

    /// <summary>A costly model gets as many evaluations as its search took, or this many gradients if that is more.</summary>
    private const int LeastGradients = 30;

    private const string Spent = "the effort set aside for it was spent";

    private readonly CompiledProblem problem = space.Evaluator.Problem;
    private readonly EvaluationBudget budget = space.Evaluator.Budget;
    private readonly Point nearest = infeasible.Verdict.Point;
    private readonly Dictionary<int, Point> witnesses = [];
    private readonly Dictionary<int, double> gives = [];
    private readonly SortedDictionary<int, ConflictBound> bounds = [];
    private readonly SortedDictionary<int, double?> rules = [];
    private int[] members = [];
    private int allowance = int.MaxValue;
    private int work;
    private bool isVerified;

    /// <summary>No design leaves a mixture or its linear rules, so these are always kept, as the bounds are.</summary>
    private int[] Kept => space.Domain.Rows;

    public Conflict Run(bool isCostly)
    {
        allowance = isCostly ? budget.Count + Math.Max(budget.Count, LeastGradients * (space.Size + 1)) : int.MaxValue;
        members = ConstraintsOf(row => space.Excess(nearest, row) > infeasible.Verdict.Tolerances[row]);
        try
        {
            if (space.IsLarge)
            {
                notes.Add("The conflict is not verified, because the problem is too large to try its constraints in turn. "
                    + "It lists those that this design misses.");
            }
            else if (Narrow(isCostly))
            {
                isVerified = true;
                Array.ForEach(members, Relax);
            }
        }
        catch (RunStoppedException stopped)
        {
            var cause = budget.Count >= allowance ? Spent : stopped.Message;
            notes.Add(isVerified
                ? $"How far some of the conflict's constraints must give is not known: {cause}."
                : $"The conflict is not verified, and may have constraints to spare: {cause}.");
        }

        return Report();
    }

    private int[] ConstraintsOf(Func<int, bool> isChosen) =>
        [.. Enumerable.Range(1, space.Rows - 1).Except(Kept).Where(isChosen).Select(row => problem.Sides[row - 1].Constraint)
            .Distinct()];

    private int[] RowsOf(int[] constraints) => constraints.ToHashSet() is var wanted
        ? [.. Enumerable.Range(1, space.Rows - 1).Where(row => wanted.Contains(problem.Sides[row - 1].Constraint))] : [];

    private bool Narrow(bool isCostly)
    {
        if (!(isCostly && infeasible.IsLeastViolation) && Satisfy(members) is not null)
        {
            (var missed, members) = (members, ConstraintsOf(_ => true));
            if (Satisfy(members) is not null)
            {
                members = missed;
                notes.Add("The conflict is not verified: the constraints that this design misses can all be met elsewhere.");
                return false;
            }
        }

        var suspects = members;
        Filter();
        var pairs = suspects.Length > MostPaired
            ? []
            : suspects.SelectMany(a => suspects.Where(b => b > a).Select(b => new[] { a, b }));
        var smaller = suspects.Select(only => new[] { only }).Concat(pairs)
            .Where(set => set.Length < members.Length && set.Except(members).Any())
            .TakeWhile(_ => !isCostly && work < MostWork / 2);
        if (smaller.FirstOrDefault(set => Satisfy(set) is null) is { } found)
        {
            members = found;
            Filter();
        }

        return true;
    }

    private void Filter()
    {
        for (var count = members.Length / 2; count > 1; count = Math.Min(count, members.Length) / 2)
        {
            Array.ForEach([.. members.Chunk(count)], Drop);
        }

        Array.ForEach([.. members.Chunk(1)], Drop);
    }

    private void Drop(int[] suspects)
    {
        int[] rest = [.. members.Except(suspects)];
        if (Satisfy(rest) is not { } witness)
        {
            members = rest;
        }
        else if (suspects is [var needed])
        {
            witnesses[needed] = witness;
        }
    }

    /// <summary>A design that meets these constraints; null if the search finds none.</summary>
    private Point? Satisfy(int[] constraints)
    {
        if (constraints.Length == 0)
        {
            return nearest;
        }

        var verdict = (work += space.Size) > MostWork
            ? throw new RunStoppedException(StopReason.Budget, Spent)
            : Solve(constraints, (0, 0), nearest).Verdict;
        return verdict.Status is Status.Feasible or Status.Optimal ? ConstraintSubset.SourceOf(verdict.Point) : null;
    }

    private Candidate Solve(int[] constraints, (int Row, double Factor) objective, Point start)
    {
        var subset = new ConstraintSubset(space, [.. Kept, .. RowsOf(constraints)], objective, CheckAllowance);
        var candidate = LocalSolve.Run(subset, start.X, infeasible.Outcome.Scales);
        return candidate.WasInterrupted
            ? throw new RunStoppedException(candidate.Outcome.Stop, candidate.Outcome.Cause ?? "the run was stopped")
            : candidate;
    }

    private void CheckAllowance()
    {
        if (budget.Count >= allowance)
        {
            throw new RunStoppedException(StopReason.Budget, Spent);
        }
    }

    /// <summary>Finds how far one member must give for the others to hold, and the bounds that stand in the way.</summary>
    private void Relax(int member)
    {
        var witness = witnesses[member];
        var row = RowsOf([member]).MaxBy(side => space.Excess(witness, side));
        var sign = space.IsEquality[row] && witness.Values[row] < 0 ? -1 : 1;
        var verdict = Solve([.. members.Where(other => other != member)], (row, sign), witness).Verdict;
        if (verdict is not { Optimum: { } optimum, Point.Objective: > 0 and var miss })
        {
            notes.Add($"How far '{problem.ConstraintNames[member]}' must give could not be found.");
            return;
        }

        gives[member] = (problem.Sides[row - 1].Relation == Relation.AtLeast ? -sign : sign) * miss;
        foreach (var (k, rule) in Kept.Index().Where(entry => optimum.Multipliers[entry.Index + 1] != 0))
        {
            var (constraint, relation, _) = problem.Sides[rule - 1];
            if (!problem.IsSum(constraint))
            {
                var give = (relation == Relation.AtLeast ? -1 : 1) * miss / optimum.Multipliers[k + 1];
                rules.TryAdd(constraint, space.HasExactDerivatives || relation != Relation.EqualTo ? give : null);
            }
        }

        foreach (var (j, slope) in optimum.BoundMultipliers.Index().Where(entry => entry.Item != 0))
        {
            bounds.TryAdd(j, BoundAt(j, optimum.AtBound[j], optimum.Derivatives.Infinite.Contains(j) ? null : -miss / slope));
        }
    }

    private ConflictBound BoundAt(int variable, int side, double? give) => new()
    {
        Side = side < 0 ? BoundSide.Min : BoundSide.Max,
        Value = (side < 0 ? space.Lower : space.Upper)[variable],
        Give = give,
    };

    private Conflict Report()
    {
        // Without a finished search to say which bounds have multipliers, those that the design rests on are the suspects.
        foreach (var (j, value) in nearest.X.Index().Where(
            entry => gives.Count == 0 && (entry.Item <= space.Lower[entry.Index] || entry.Item >= space.Upper[entry.Index])))
        {
            bounds[j] = BoundAt(j, value <= space.Lower[j] ? -1 : 1, null);
        }

        var read = RowsOf(members).SelectMany(Reads).ToHashSet();
        if (read.Any(column => column >= problem.InputCount))
        {
            read.UnionWith(space.Evaluator.Graph.NeededModels.SelectMany(model => model.Use.Inputs.JacobianSparsity.Columns));
        }

        var held = problem.Variables.Where((_, column) => space.Free.Positions[column] < 0 && read.Contains(column))
            .Select(variable => (variable.Name, new ConflictBound { Side = BoundSide.Held, Value = variable.Start }));
        return new()
        {
            Constraints = Named.Of(members
                .Select(member =>
                    (problem.ConstraintNames[member], gives.TryGetValue(member, out var give) ? give : (double?)null))
                .Concat(rules.Select(rule => (problem.ConstraintNames[rule.Key], rule.Value)))),
            Bounds = Named.Of(bounds.Select(entry => (labels.Variables[entry.Key], entry.Value)).Concat(held)),
            Verified = isVerified,
        };
    }

    private int[] Reads(int row)
    {
        var pattern = problem.Responses.JacobianSparsity;
        return pattern.Columns[pattern.RowStarts[row]..pattern.RowStarts[row + 1]];
    }
}
