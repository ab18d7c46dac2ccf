using System.Diagnostics;
using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Methods.Multilevel;

/// <summary>How long a sweep waits for subsystems that are slow.</summary>
internal enum Waiting
{
    /// <summary>Until every one has been optimised for the values as they stand: the synchronous mode.</summary>
    ForAll,

    /// <summary>For half of each level, and then as long again.</summary>
    ForMost,

    /// <summary>The same, after one that was late has arrived.</summary>
    ForNews,
}

/// <summary>
/// The report's operator SUBSW: optimises the subsystems of each level side by side, from the bottom up, and keeps the latest
/// representation of each. In the asynchronous mode one that is late goes on working while later cycles use its last.
/// </summary>
internal sealed class Sweep(Node[] nodes, MoveLimits limits, SolveOptions options) : IDisposable
{
    /// <summary>Threads take about this long to start, so nobody is late before then.</summary>
    private static readonly TimeSpan LeastPatience = TimeSpan.FromMilliseconds(20);

    private readonly Node[][] levels = LevelsBeneath(nodes[0]);
    private readonly Representation?[] latest = new Representation?[nodes.Length];
    private readonly Dictionary<Node, Task<Representation>> working = [];
    private readonly SemaphoreSlim jobs = new(options.Jobs);

    /// <summary>For each node, whether its representation was made for other values than those of the last sweep.</summary>
    public bool[] IsLate { get; } = new bool[nodes.Length];

    /// <summary>Whether the last sweep took in a representation that had been late.</summary>
    public bool HasNews { get; private set; }

    public bool IsWorking => working.Count > 0;

    public Representation this[Node node] => latest[node.Number]!;

    public Representation[] ChildrenOf(Node node) => Array.ConvertAll(node.Children, child => this[child]);

    /// <summary>Brings the representations up to date, and writes the subsystems' own variables into the design.</summary>
    /// <exception cref="NodeFailedException">A subsystem cannot be analysed.</exception>
    public void Run(double[] design, Waiting waiting)
    {
        if (waiting != Waiting.ForMost && IsWorking)
        {
            var tasks = working.Values.ToArray();
            Await(waiting == Waiting.ForAll ? Task.WhenAll(tasks) : Task.WhenAny(tasks), Timeout.InfiniteTimeSpan);
        }

        // A slow subsystem is not set to work again until its parent has acted on its answer.
        var arrived = Collect(nodes);
        HasNews = arrived.Count > 0;
        foreach (var level in levels)
        {
            NodeTask[] due = [.. level
                .Where(node => !working.ContainsKey(node) && (waiting == Waiting.ForAll || !arrived.Contains(node)))
                .Where(node => node.Children.Length > 0 || !IsCurrent(node, design))
                .Select(node =>
                    new NodeTask(limits.Around(node, design, ChildrenOf(node)), ChildrenOf(node), latest[node.Number]))];
            var mayBeLate =
                due.ToLookup(task => waiting != Waiting.ForAll && task.Start.Node.HasModels && task.Earlier is not null);
            var clock = Stopwatch.StartNew();
            Task[] started = [.. mayBeLate[true].Select(Launch)];
            OptimiseAll([.. mayBeLate[false]]);
            AwaitMost(started, spare: level.Length / 2, clock);
            var done = Collect(level);
            done.UnionWith(mayBeLate[false].Select(task => task.Start.Node));
            foreach (var node in level)
            {
                IsLate[node.Number] = node.Children.Length > 0 ? !done.Contains(node) : !IsCurrent(node, design);
                foreach (var (j, value) in IsLate[node.Number] ? [] : node.Own.Zip(this[node].Outcome.Design))
                {
                    design[j] = value;
                }
            }
        }
    }

    /// <summary>An evaluation that is under way is finished, so that it is journalled and not lost.</summary>
    public void Dispose()
    {
        Await(Task.WhenAll(working.Values), Timeout.InfiniteTimeSpan);
        jobs.Dispose();
    }

    private static Node[][] LevelsBeneath(Node top)
    {
        List<Node[]> levels = [];
        for (var level = top.Children; level.Length > 0; level = [.. level.SelectMany(node => node.Children)])
        {
            levels.Insert(0, level);
        }

        return [.. levels];
    }

    /// <summary>
    /// Waits without throwing. Cancellation ends the work itself, and its faults are raised when it is collected.
    /// </summary>
    private static void Await(Task task, TimeSpan limit) => Task.WaitAny([task], limit);

    private static void AwaitMost(Task[] started, int spare, Stopwatch clock)
    {
        while (Array.FindAll(started, task => !task.IsCompleted) is var open && open.Length > spare)
        {
            Task.WaitAny(open);
        }

        Await(Task.WhenAll(started), clock.Elapsed > LeastPatience ? clock.Elapsed : LeastPatience);
    }

    private static bool IsAnsweredByHand(Node node) =>
        node.Piece.Problem.Models.Any(use => use.Model is PooledModel { IsAnsweredByHand: true });

    /// <summary>Under a budget they go one at a time, since timing would otherwise decide which of them it cuts short.</summary>
    private int Threads(IEnumerable<NodeTask> due) =>
        options.MaxEvaluations is null ? options.Jobs + due.Count(task => IsAnsweredByHand(task.Start.Node)) : 1;

    private bool IsCurrent(Node node, double[] design) =>
        latest[node.Number] is { } last && last.Around.Given.SequenceEqual(node.Given.Select(j => design[j]));

    private Representation Optimise(NodeTask assignment) => new NodeOptimiser(assignment, options).OptimiseSubsystem();

    /// <summary>One that has to stop does not stop its siblings, so that all their experiments are asked for together.</summary>
    private void OptimiseAll(NodeTask[] due)
    {
        Exception? Attempt(NodeTask assignment)
        {
            try
            {
                Adopt(Optimise(assignment));
                return null;
            }
            catch (Exception fault) when (fault is RunStoppedException or NodeFailedException)
            {
                return fault;
            }
        }

        if (SideBySide.Map(due, Threads(due), Attempt, CancellationToken.None).OfType<Exception>().FirstOrDefault() is { } first)
        {
            throw first;
        }
    }

    private void Adopt(Representation representation) => latest[representation.Around.Node.Number] = representation;

    private Task<Representation> Launch(NodeTask assignment) => working[assignment.Start.Node] = Task.Factory.StartNew(
        () =>
        {
            if (IsAnsweredByHand(assignment.Start.Node))
            {
                return Optimise(assignment);
            }

            jobs.Wait(CancellationToken.None);
            try
            {
                return Optimise(assignment);
            }
            finally
            {
                jobs.Release();
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private HashSet<Node> Collect(Node[] among)
    {
        HashSet<Node> done = [.. among.Where(node => working.GetValueOrDefault(node) is { IsCompleted: true })];
        foreach (var node in done)
        {
            working.Remove(node, out var task);
            Adopt(task!.GetAwaiter().GetResult());
        }

        return done;
    }
}
