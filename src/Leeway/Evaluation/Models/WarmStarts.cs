using Leeway.Problems;

namespace Leeway.Evaluation.Models;

/// <summary>
/// Converges an iterative model at each design from the nearest solution in hand. Which solution serves which design is
/// settled before a batch runs, and never by the number of jobs, so the answers do not depend on that.
/// </summary>
internal sealed class WarmStarts(IterativeModel model, EvaluationBudget budget)
{
    /// <summary>
    /// Solutions that cannot be copied take turns. Each more allows one more job, and costs one more cold start.
    /// </summary>
    private const int MostUncopied = 4;

    /// <summary>Enough copies to hold the design being differenced as well as the last trials, without filling memory.</summary>
    private const int MostCopies = 8;

    /// <summary>Least recently used first.</summary>
    private readonly List<Kept> kept = [];

    private readonly double[] sizes = new double[model.Inputs.Count];
    private readonly Lock copying = new(), solving = new();
    private bool? canCopy;

    public IterativeModel Model => model;

    public SolverWork Work { get; } = new();

    public IterationError Error { get; } = new(model.Outputs.Count, model.Tolerance);

    public ModelAnswer[] Converge(double[][] batch)
    {
        using var turn = solving.EnterScope();
        Array.ForEach(batch, Measure);
        var chains = canCopy is true && kept.Count > 0 ? Branches(batch) : Turns(batch);
        var solves = new Solve[batch.Length];
        try
        {
            SideBySide.Map(chains, budget.Jobs, chain => Follow(chain, batch, solves), budget.Cancellation);
        }
        finally
        {
            foreach (var chain in chains.Where(chain => chain.Solution is not null))
            {
                Adopt(chain.Solution!, batch[chain.Requests[^1]]);
            }
        }

        foreach (var solve in solves.Where(solve => solve.Answer.Failure is null))
        {
            Error.Learn(solve.Trail);
            Work.PerAnalysis ??= solve.WasCold ? solve.Iterations : null;
        }

        return Array.ConvertAll(solves, solve => solve.Answer);
    }

    /// <summary>The iterations of an analysis, by a solution from cold at these inputs unless they are known.</summary>
    public long? MeasureAnalysis(double[] inputs)
    {
        if (Work.PerAnalysis is null)
        {
            using var solution = model.Start();
            var before = Work[Purpose.Measuring];
            var last = model.Converge(
                solution, Array.AsReadOnly(inputs), (_, count) => Work.Add(Purpose.Measuring, count), budget.Cancellation);
            Work.PerAnalysis = last.Answer.Failure is null ? Work[Purpose.Measuring] - before : null;
        }

        return Work.PerAnalysis;
    }

    /// <summary>Takes over a solution that stands at these inputs.</summary>
    public void Adopt(Solution solution, double[] inputs)
    {
        if (canCopy is null)
        {
            using var copy = solution.Copy();
            canCopy = copy is not null;
        }

        kept.Add(new(solution, inputs));
        if (kept.Count > (canCopy is true ? MostCopies : MostUncopied))
        {
            kept[0].Solution.Dispose();
            kept.RemoveAt(0);
        }
    }

    /// <summary>Takes over a solution that is far from converged, if that saves a cold start.</summary>
    public void Offer(Solution solution, double[] inputs)
    {
        if (canCopy is false && kept.Count < MostUncopied)
        {
            kept.Insert(0, new(solution, inputs));
        }
        else
        {
            solution.Dispose();
        }
    }

    public void Release()
    {
        kept.ForEach(entry => entry.Solution.Dispose());
        kept.Clear();
    }

    private void Measure(double[] inputs)
    {
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] = Math.Max(sizes[i], Math.Abs(inputs[i]));
        }
    }

    private double Distance(double[] from, double[] to) =>
        sizes.Select((size, i) => size > 0 ? Math.Pow((from[i] - to[i]) / size, 2) : 0).Sum();

    /// <summary>Each design has a copy of the solution nearest to it.</summary>
    private List<Chain> Branches(double[][] batch) => [.. batch.Select((inputs, k) =>
    {
        var nearest = kept.MinBy(entry => Distance(entry.Inputs, inputs))!;
        kept.Remove(nearest);
        kept.Add(nearest);
        return new Chain { Source = nearest.Solution, Requests = { k }, IsKept = k < MostCopies / 2 };
    })];

    /// <summary>The designs are dealt evenly among the solutions, each to the nearest that has room.</summary>
    private List<Chain> Turns(double[][] batch)
    {
        var count = Math.Min(batch.Length, MostUncopied);
        var (chains, share) = (new List<Chain>(), (batch.Length + count - 1) / count);
        foreach (var (k, inputs) in batch.Index())
        {
            if (chains.Count < count)
            {
                var nearest = kept.MinBy(entry => Distance(entry.Inputs, inputs));
                kept.Remove(nearest!);
                chains.Add(new() { Solution = nearest?.Solution, Requests = { k } });
            }
            else
            {
                chains.Where(chain => chain.Requests.Count < share)
                    .MinBy(chain => Distance(batch[chain.Requests[^1]], inputs))!.Requests.Add(k);
            }
        }

        return chains;
    }

    private bool Follow(Chain chain, double[][] batch, Solve[] solves)
    {
        if (chain.Source is { } source)
        {
            lock (copying)
            {
                chain.Solution = source.Copy();
            }
        }

        foreach (var k in chain.Requests)
        {
            // A solution may break down on its way from a distant design, where the solver's own first guess would not.
            var solve = Run(chain, batch[k]);
            solves[k] = solve is { WasCold: false, BrokeDown: true } ? Run(chain, batch[k]) : solve;
        }

        if (!chain.IsKept)
        {
            chain.Drop();
        }

        return true;
    }

    private Solve Run(Chain chain, double[] inputs)
    {
        var (wasCold, trail, done) = (chain.Solution is null, new List<Iterate>(), 0);
        var last = model.Converge(
            chain.Solution ??= model.Start(),
            Array.AsReadOnly(inputs),
            (iterate, iterations) =>
            {
                trail.Add(iterate);
                done += iterations;
                Work.Add(budget.Stage == EvaluationBudget.Searching ? Purpose.Search : Purpose.Analysis, iterations);
            },
            budget.Cancellation);
        if (last.Answer.Failure is not null)
        {
            chain.Drop();
        }

        // A design that is refused at once, or that has had all its iterations, would fare no better from cold.
        var brokeDown = last.Answer.Failure is not null && trail is [{ Answer.Failure: null }, ..] && done < model.MaxIterations;
        return new(last.Answer, trail, done, wasCold, brokeDown);
    }

    private sealed record Kept(Solution Solution, double[] Inputs);

    private sealed record Solve(ModelAnswer Answer, List<Iterate> Trail, int Iterations, bool WasCold, bool BrokeDown);

    /// <summary>The designs that one solution visits in turn.</summary>
    private sealed class Chain
    {
        public List<int> Requests { get; } = [];

        /// <summary>What to copy at the start, if anything.</summary>
        public Solution? Source { get; init; }

        public Solution? Solution { get; set; }

        public bool IsKept { get; init; } = true;

        public void Drop()
        {
            Solution?.Dispose();
            Solution = null;
        }
    }
}
