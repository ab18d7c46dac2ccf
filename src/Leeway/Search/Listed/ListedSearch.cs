using Leeway.Evaluation.Models;
using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Search.Plans;

namespace Leeway.Search.Listed;

/// <summary>
/// The strategy for listed variables. It goes from the strongest claim that the problem allows to the weakest.
/// <list type="number">
/// <item>Formulas are searched by branch and bound, which proves its answer if they are linear or convex.</item>
/// <item>Otherwise, and for models, a <see cref="SequentialSearch"/> ends on a design that no neighbour beats.</item>
/// <item>If few enough combinations are then left that could be better, an <see cref="Enumeration"/> settles them.</item>
/// </list>
/// </summary>
internal sealed class ListedSearch
{
    /// <summary>In a result's method and stages.</summary>
    public const string TreeName = "branch-and-bound", RelaxationName = "relaxation";

    /// <summary>Up to the first many combinations of formulas are enumerated at once. Past the second it is not tried.</summary>
    private const double FewCombinations = 1e8, MostCombinations = 1e15;

    /// <summary>How many combinations may be tried only to complete a proof, where each costs next to nothing.</summary>
    private const int MostCheapTried = 1000;

    /// <summary>How many other starts are tried while no design meets the constraints.</summary>
    private const int OtherStarts = 2;

    /// <summary>With more listed variables than this, the nearest infeasible design takes longer than it is worth.</summary>
    private const int MostApproaching = 30;

    private static readonly string[] Methods = ["auto", "sqp", "interior-point"];

    private readonly SolveOptions options;
    private readonly StageLog log;
    private readonly Enumeration enumeration;

    /// <summary>The combination that was last shown to have no better neighbour.</summary>
    private double[]? settled;
    private ListedProof? exhaustion;

    private ListedSearch(Evaluator evaluator, SolveOptions options)
    {
        (Space, this.options) = (new(evaluator, options.Loss), options);
        (log, enumeration) = (new(Space.AtStart), new(Space));
    }

    public ListedSpace Space { get; }

    /// <summary>Null unless the problem is made of formulas.</summary>
    public ITreeSearch? Tree { get; private set; }

    public IReadOnlyList<SearchStage> Stages => log.Stages;

    /// <summary>Nodes and proposals.</summary>
    public int Iterations { get; private set; }

    /// <summary>No design has a lower objective than this, if that is known and has not been reached.</summary>
    public double? Bound { get; private set; }

    /// <summary>The objective at a local optimum of the relaxed problem, if one was found.</summary>
    public double? Relaxed { get; private set; }

    public bool IsUnbounded { get; private set; }

    /// <summary>Whether the proof comes from enumeration rather than from convexity.</summary>
    public bool WasEnumerated { get; private set; }

    /// <summary>What ended the search early, if anything did.</summary>
    public RunStoppedException? Stop { get; private set; }

    public ListedProof Proof =>
        exhaustion ?? (Bound is not null ? ListedProof.Gap : IsSettled ? ListedProof.NoBetterNeighbour : ListedProof.None);

    private bool IsSettled => Space.Best is { IsFeasible: true } best && settled?.SequenceEqual(best.Positions) == true;

    /// <summary>A local search adds nothing to a linear tree that has found a design.</summary>
    private bool IsDone => exhaustion is not null || IsUnbounded || double.IsNegativeInfinity(Cutoff())
        || (Tree is LinearTree && Bound is not null && double.IsFinite(Cutoff()) && !options.Exhaustive);

    /// <summary>Null if no listed variable is free.</summary>
    /// <exception cref="ProblemException">The options do not suit listed variables.</exception>
    public static ListedSearch? For(Evaluator evaluator, SolveOptions options)
    {
        var (listed, isServed) = (evaluator.Problem.Listed, Methods.Contains(options.Method));
        if (!isServed && MethodTable.Names.Contains(options.Method)
            && listed.FirstOrDefault(each => !each.IsImplied) is { } stated)
        {
            throw new ProblemException(
                Place.Of("solve", "method"),
                $"'{options.Method}' cannot keep '{stated.Name}' to its list; use 'auto', or hold the listed variables");
        }

        if (options.Exhaustive && listed.FirstOrDefault(each => !double.IsFinite(each.Count)) is { } endless)
        {
            throw new ProblemException(Place.Of("solve", "exhaustive"),
                $"'{endless.Name}' has no end of values; give it a min and a max");
        }

        return listed.Count > 0 && isServed ? new(evaluator, options) : null;
    }

    public void Run() => UntilStopped(() =>
    {
        var (x, count) = (Space.AtStart.Free.Start, ListedSpace.CountOf(Space.Everything));
        var isRelaxable = Space.Variables.All(each => each.IsRelaxable);
        log.Begin(Space.AtStart.IsCheap ? TreeName : isRelaxable ? RelaxationName : SequentialSearch.Name);
        Space.Evaluate([Space.Start], x);
        if (Space.AtStart.IsCheap)
        {
            BranchAndBound(isQuick: count <= FewCombinations && Space.Continuous.Length == 0);
        }
        else
        {
            Improve(isRelaxable ? RelaxedStart() : Space.InputsOf(Space.Start, x));
        }

        var (stated, others) = (Space.Stated, Math.Max(options.Starts - 1, Space.Best!.IsFeasible ? 0 : OtherStarts));
        foreach (var (k, start) in LatinHypercube.Around(stated.Start, stated.Lower, stated.Upper, others).Index())
        {
            if (k < options.Starts - 1 || (!Space.Best.IsFeasible && !Space.Best.Point.Failed))
            {
                Improve(stated.Inputs(start));
            }
        }

        ImproveBest();
        Enumerate(count <= MostCombinations ? Enumeration.UsualWork : 0);
        ImproveBest();
        ApproachConstraints();
    });

    /// <summary>Goes on from a better design that something else came upon.</summary>
    public void Resume()
    {
        log.Skip();
        UntilStopped(ImproveBest);
    }

    /// <summary>Goes on after the verdict on a combination, which overrules what was known of it.</summary>
    public void Resume(double[] positions, DesignSearch judged)
    {
        var verdict = judged.Candidate.Verdict;
        Space.Overrule(positions, judged.Space, new(verdict, verdict.Optimum is not null, null));

        // What was ruled out against that combination is open again if it has fallen behind.
        exhaustion = Space.Best!.Positions.SequenceEqual(positions) || !Space.Best.IsFeasible ? exhaustion : null;
        Resume();
    }

    private double Cutoff() => Space.CutoffOf(Space.Best);

    private void UntilStopped(Action search)
    {
        try
        {
            search();
        }
        catch (RunStoppedException stop)
        {
            Stop = stop;
        }

        IsUnbounded |= Space.Best?.IsUnbounded == true;
        Reach();
    }

    private void Reach()
    {
        if (Space.Best is { } best)
        {
            log.Reach(best.Point);
        }
    }

    private void Begin(string stage)
    {
        Reach();
        log.Begin(stage);
    }

    /// <param name="isQuick">Whether enumeration is likely to finish sooner, unless the problem is linear.</param>
    private void BranchAndBound(bool isQuick)
    {
        Tree = (Space.Bounds.Form == ConvexForm.Linear ? LinearTree.For(Space, options.MaxNodes) : null)
            ?? (ITreeSearch)new NonlinearTree(Space, options.MaxNodes);
        if (isQuick && Tree is NonlinearTree)
        {
            Grow(Tree, 0);
            Enumerate(Enumeration.UsualWork);
        }

        if (!IsDone)
        {
            Begin(TreeName);
            Grow(Tree, 1);
        }
    }

    private void Grow(ITreeSearch tree, double share)
    {
        try
        {
            tree.Search(Space.Everything, Cutoff, share);
        }
        finally
        {
            // A relaxation meets its constraints exactly, and so says nothing of listed values that a wide tolerance lets in.
            var isRigorous = tree is LinearTree
                || (Space.Bounds.Form != ConvexForm.None && Space.Problem.Sides.All(side => side.Tolerance is null));
            var (bound, nodes, _) = tree.Outcome;
            (Iterations, Relaxed, IsUnbounded) = (Iterations + nodes, tree.Relaxed, tree is NonlinearTree { IsUnbounded: true });
            exhaustion = isRigorous && bound >= Cutoff() && !IsUnbounded ? ListedProof.Proved : null;
            Bound = isRigorous && exhaustion is null && double.IsFinite(bound) ? bound : null;
        }
    }

    /// <summary>The optimum of a model that may be run between the listed values.</summary>
    private double[] RelaxedStart()
    {
        var relaxation = Space.Over(Space.Everything);
        var side = new SideSearch(relaxation);
        var found =
            LocalSolve.Run(side, Array.ConvertAll(relaxation.Free.Columns, column => Space.Best!.Snapshot.Columns[column]));
        Relaxed = found.Verdict.Status == Status.Optimal && Space.Variables.All(each => each is ListedNumber)
            ? found.Verdict.Point.Objective
            : null;
        Iterations += found.Outcome.Iterations;
        log.Reach(found.Verdict.Point);
        log.Begin(SequentialSearch.Name);
        return side.Stop is null ? relaxation.Free.Inputs(found.Verdict.Point.X) : throw side.Stop;
    }

    /// <summary>A proof that no design meets the constraints may have tried none that comes near them.</summary>
    private void ApproachConstraints()
    {
        if (exhaustion is not null && Space is { AtStart.IsCheap: true, Variables.Length: <= MostApproaching }
            && Space.Best is { IsFeasible: false, Point.Failed: false } nearest)
        {
            Begin(SequentialSearch.Name);
            new SequentialSearch(Space, Space.Everything, () => false).From(nearest.Positions, nearest.Point.X);

            // Only a design within a tolerance, or one that a local solve missed, can turn up here.
            exhaustion = Space.Best.IsFeasible ? null : exhaustion;
            ImproveBest();
        }
    }

    private void ImproveBest()
    {
        while (!IsDone && Space.Best is { Point.Failed: false } best && settled?.SequenceEqual(best.Positions) != true)
        {
            Improve(best.Snapshot.Columns);
            if (Space.Best.Positions.SequenceEqual(best.Positions) || settled is null)
            {
                return;
            }
        }
    }

    private void Improve(double[] inputs)
    {
        if (IsDone)
        {
            return;
        }

        Begin(SequentialSearch.Name);
        var search = new SequentialSearch(Space, Space.Everything);
        try
        {
            var end = search.From([.. Space.Everything.Select(open => open.NearestTo(inputs))], Space.ContinuousOf(inputs));
            settled = end is not null && !Space.Beats(Space.Best!, end) ? end.Positions : settled;
            Space.Prefer(end);
        }
        finally
        {
            Iterations += search.Proposals;
        }
    }

    private void Enumerate(double mostWork)
    {
        if (IsDone || Space.AtStart.SeemsBroken || (mostWork == 0 && !options.Exhaustive))
        {
            return;
        }

        // A costly model's proof may add half as many combinations again.
        var usual = Space.Evaluator.IsCostly ? Space.Tried.Count(design => design.IsReadjusted) / 2 : MostCheapTried;
        int? mostTried = options.Exhaustive ? null : usual;
        Begin(Enumeration.Name);
        if (enumeration.Search(Space.Everything, Cutoff, options.Exhaustive ? double.PositiveInfinity : mostWork, mostTried))
        {
            var isGlobal = Space.Continuous.Length == 0
                || (enumeration.IsConclusive && Space.Bounds.FormOfCombinations != ConvexForm.None);
            (exhaustion, Bound, WasEnumerated) = (isGlobal ? ListedProof.Proved : ListedProof.EveryCombination, null, true);
        }
    }
}
