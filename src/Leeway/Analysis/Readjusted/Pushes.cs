using Leeway.Analysis.Ranges;

namespace Leeway.Analysis.Readjusted;

/// <summary>Runs the searches for readjusted ends, and keeps each one that finishes.</summary>
internal sealed class Pushes(Setting setting)
{
    private readonly Dictionary<Aim, Func<Furthest?>> ends = [];

    public IEnumerable<Furthest> Finished => ends.Values.Select(end => end()).OfType<Furthest>();

    /// <summary>Null if the search was not run, or did not finish.</summary>
    public Furthest? this[Aim aim] => ends.GetValueOrDefault(aim)?.Invoke();

    /// <param name="aims">What to push.</param>
    /// <param name="surrogate">What to plan on; null for formulas.</param>
    /// <param name="together">
    /// Whether the searches share batches. If the budget may run out it is better to finish some than to begin all.
    /// </param>
    public void Run(IEnumerable<Aim> aims, Surrogate? surrogate, bool together)
    {
        List<IEnumerable<Request>> searches = [];
        foreach (var aim in aims)
        {
            if (surrogate is null)
            {
                var end = new ExactPush(setting, aim).Run();
                ends[aim] = () => end;
                continue;
            }

            var push = new CostlyPush(setting, surrogate, aim);
            ends[aim] = () => push.End;
            searches.Add(push.Run());
        }

        foreach (var group in searches.Chunk(together ? int.MaxValue : 1))
        {
            Lockstep.Run(setting.Optimum.Problem, group);
        }
    }
}
