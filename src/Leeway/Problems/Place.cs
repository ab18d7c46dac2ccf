namespace Leeway.Problems;

/// <summary>
/// A place in a problem, named as a study file would name it, so that a reader of files can turn it into a line and column.
/// </summary>
/// <param name="Keys">The path of keys, such as "minimize", or "constraints", "stress", or "variables", "d", "min".</param>
/// <param name="Offset">The index of the offending character within the formula there, if the fault is in one.</param>
internal sealed record Place(IReadOnlyList<string> Keys, int? Offset = null)
{
    /// <summary>The path of the subsystem that it lies in; empty at the top.</summary>
    public string Subsystem => string.Join('.', Levels.Select(level => level[1]));

    /// <summary>The keys within that subsystem, such as "constraints.stress".</summary>
    public string Statement => string.Join('.', Keys.Skip(2 * Levels.Count()));

    private IEnumerable<string[]> Levels => Keys.Chunk(2).TakeWhile(pair => pair is ["subsystems", _]);

    public static Place Of(params string[] keys) => new(keys);

    public override string ToString() =>
        string.Join('.', Keys) + (Offset is { } offset ? FormattableString.Invariant($", character {offset + 1}") : "");
}
