using Leeway.Analysis.Ranges;

namespace Leeway.Analysis.Readjusted;

/// <summary>Runs the searches for readjusted ends, and keeps each one that finishes.</summary>
internal sealed class ProfileSearches(ProfileContext context)
{
    private readonly Dictionary<ProfileTarget, Func<ProfileEnd?>> ends = [];

    public IEnumerable<ProfileEnd> Finished => ends.Values.Select(end => end()).OfType<ProfileEnd>();

    /// <summary>Null if the search was not run, or did not finish.</summary>
    public ProfileEnd? this[ProfileTarget target] => ends.GetValueOrDefault(target)?.Invoke();

    /// <param name="targets">The ends to find.</param>
    /// <param name="surrogate">What to plan on; null for formulas.</param>
    /// <param name="together">
    /// Whether the searches share batches. If the budget may run out it is better to finish some than to begin all.
    /// </param>
    public void Run(IEnumerable<ProfileTarget> targets, Surrogate? surrogate, bool together)
    {
        List<IEnumerable<Request>> searches = [];
        foreach (var target in targets)
        {
            if (surrogate is null)
            {
                var end = new ExactProfileSearch(context, target).Run();
                ends[target] = () => end;
                continue;
            }

            var search = new SurrogateProfileSearch(context, surrogate, target);
            ends[target] = () => search.End;
            searches.Add(search.Run());
        }

        foreach (var group in searches.Chunk(together ? int.MaxValue : 1))
        {
            Lockstep.Run(context.Optimum.Problem, group);
        }
    }
}
