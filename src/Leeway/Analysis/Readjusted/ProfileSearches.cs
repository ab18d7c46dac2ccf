using Leeway.Analysis.Ranges;

namespace Leeway.Analysis.Readjusted;

/// <summary>Runs the searches for readjusted ends, and keeps each one that finishes.</summary>
internal sealed class ProfileSearches(ProfileContext context)
{
    private readonly Dictionary<ProfileTarget, ProfileEnd> ends = [];

    public int UnsettledCount => ends.Values.Count(end => end.Obstacle.Limit == Limit.Unknown);

    /// <summary>Null if the search was not run, or did not finish.</summary>
    public ProfileEnd? this[ProfileTarget target] => ends.GetValueOrDefault(target);

    /// <param name="targets">The ends to find.</param>
    /// <param name="surrogate">What to plan on; null for formulas.</param>
    /// <param name="together">
    /// Whether the searches share batches. If the budget may run out it is better to finish some than to begin all.
    /// </param>
    public void Run(ProfileTarget[] targets, Surrogate? surrogate, bool together)
    {
        foreach (var group in targets.Chunk(together ? int.MaxValue : 1))
        {
            Lockstep.Run(context.Optimum.Problem, group.Select(target => Search(target, target, surrogate)));
        }

        // Every end is an acceptable design, so it can show that the search for another stopped short, and restart it.
        foreach (var (target, end) in EndsOf(targets).Where(entry => entry.End.Obstacle.Limit != Limit.None))
        {
            var further = ends.Values.Select(other => other.Point).Where(point => context.Accepts(point, target))
                .MaxBy(target.Progress);
            if (further is not null && context.IsBeyond(further, end.Point, target))
            {
                ends[target] = new(further, new(Limit.Unknown));
                Lockstep.Run(context.Optimum.Problem, [Search(target, target.From(further), surrogate)]);
            }
        }
    }

    /// <summary>Seeks on the model itself each end that its surrogate did not settle, for as long as that is allowed.</summary>
    public void SettleDirectly(ProfileTarget[] targets, Func<bool> maySpend)
    {
        var unsettled = EndsOf(targets).Where(entry => entry.End.Obstacle.Limit == Limit.Unknown || entry.End.IsUnconfirmed);
        foreach (var (target, end) in unsettled.TakeWhile(_ => maySpend()))
        {
            var search = new DirectProfileSearch(context with { MaySpend = maySpend }, target.From(end.Point));
            var found = end.IsAtFailure ? search.Resume(end.Point) : search.Run();
            ends[target] =
                found.Obstacle.Limit != Limit.Unknown || context.IsBeyond(found.Point, end.Point, target) ? found : end;
        }
    }

    private IEnumerable<(ProfileTarget Target, ProfileEnd End)> EndsOf(ProfileTarget[] targets) =>
        targets.Select(target => (target, ends[target]));

    private IEnumerable<Request> Search(ProfileTarget target, ProfileTarget start, Surrogate? surrogate)
    {
        var search = surrogate is null ? null : new SurrogateProfileSearch(context, surrogate, start);
        foreach (var request in search?.Run() ?? [])
        {
            if (search?.End is { } provisional)
            {
                ends[target] = provisional;
            }

            yield return request;
        }

        ends[target] = search?.End ?? new DirectProfileSearch(context, start).Run();
    }
}
