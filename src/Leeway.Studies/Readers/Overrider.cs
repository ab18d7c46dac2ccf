using Leeway.Problems;
using Leeway.Studies.Text;

namespace Leeway.Studies.Readers;

/// <summary>Hands overrides to the readers and remembers the names asked for, to catch a misspelt one.</summary>
internal sealed class Overrider(StudyOverrides overrides)
{
    private readonly List<string> settable = [];
    private readonly List<string> startable = [];
    private readonly List<string> choices = [];

    /// <summary>The value that this parameter or variable is set to, if any.</summary>
    public double? SetFor(string name)
    {
        settable.Add(name);
        return Find(overrides.Set, name);
    }

    /// <summary>The new start of this variable, if any.</summary>
    public double? StartFor(string name)
    {
        startable.Add(name);
        return Find(overrides.Start, name);
    }

    /// <summary>The rows at which this choice is held and started, if any. A row's name may look like a number.</summary>
    public (string? Set, string? Start) RowsFor(string name)
    {
        choices.Add(name);
        string? Row(IReadOnlyDictionary<string, string> rows, double? number) => rows.GetValueOrDefault(name)
            ?? rows.GetValueOrDefault(Names.WithoutIndices(name)) ?? (number is { } value ? NumberText.Exact(value) : null);
        return (Row(overrides.SetRows, SetFor(name)), Row(overrides.StartRows, StartFor(name)));
    }

    /// <summary>Throws if an override names nothing that was read.</summary>
    public void CheckAllUsed(string path)
    {
        if (Unused(overrides.SetRows.Keys.Concat(overrides.StartRows.Keys), choices) is { } choice)
        {
            var cause = $"cannot give {Excerpt.Quote(choice)} a row: there is no such choice from a table";
            throw new StudyException(path, cause + Hint(choice, choices));
        }

        if (Unused(overrides.Set.Keys, settable) is { } set)
        {
            var cause = $"cannot set {Excerpt.Quote(set)}: there is no such parameter or variable";
            throw new StudyException(path, cause + Hint(set, settable));
        }

        if (Unused(overrides.Start.Keys, startable) is { } start)
        {
            var reason = settable.Exists(name => name == start || Names.WithoutIndices(name) == start)
                ? "it is a parameter; set it instead"
                : "there is no such variable" + Hint(start, startable);
            throw new StudyException(path, $"cannot change the start of {Excerpt.Quote(start)}: {reason}");
        }
    }

    /// <summary>A name without its indices stands for every element and copy that is not named itself.</summary>
    private static double? Find(IReadOnlyDictionary<string, double> values, string name) =>
        values.Count > 0 && (values.TryGetValue(name, out var value) || values.TryGetValue(Names.WithoutIndices(name), out value))
            ? value
            : null;

    private static string? Unused(IEnumerable<string> names, List<string> known) =>
        names.FirstOrDefault(key => !known.Contains(key) && !known.Exists(name => Names.WithoutIndices(name) == key));

    private static string Hint(string name, List<string> known)
    {
        var array = Names.WithoutIndices(name);
        return known.FindAll(other => other != array && Names.WithoutIndices(other) == array) is [var first, ..] elements
            ? $"; the elements run from {first} to {elements[^1]}"
            : Choices.Hint(name, known);
    }
}
