using Leeway.Studies.Text;

namespace Leeway.Studies.Readers;

/// <summary>Hands overrides to the readers and remembers the names asked for, to catch a misspelt one.</summary>
internal sealed class Overrider(StudyOverrides overrides)
{
    private readonly List<string> settable = [];
    private readonly List<string> startable = [];

    /// <summary>The value that this parameter or variable is set to, if any.</summary>
    public double? SetFor(string name)
    {
        settable.Add(name);
        return overrides.Set.TryGetValue(name, out var value) ? value : null;
    }

    /// <summary>The new start of this variable, if any.</summary>
    public double? StartFor(string name)
    {
        startable.Add(name);
        return overrides.Start.TryGetValue(name, out var value) ? value : null;
    }

    /// <summary>Throws if an override names nothing that was read.</summary>
    public void CheckAllUsed(string path)
    {
        if (overrides.Set.Keys.Except(settable).FirstOrDefault() is { } set)
        {
            var cause = $"cannot set {Excerpt.Quote(set)}: there is no such parameter or variable";
            throw new StudyException(path, cause + Choices.Hint(set, settable));
        }

        if (overrides.Start.Keys.Except(startable).FirstOrDefault() is { } start)
        {
            var reason = settable.Contains(start)
                ? "it is a parameter; set it instead"
                : "there is no such variable" + Choices.Hint(start, startable);
            throw new StudyException(path, $"cannot change the start of {Excerpt.Quote(start)}: {reason}");
        }
    }
}
