namespace Leeway.Studies.Programs.Files;

/// <summary>The phrases that mark a failed run.</summary>
/// <param name="Anywhere">Sought in both output streams, and in each file from which an output is read.</param>
/// <param name="ByFile">Sought in one file of the scratch folder.</param>
internal sealed record FailureMarks(IReadOnlyList<string> Anywhere, IReadOnlyDictionary<string, string[]> ByFile)
{
    /// <summary>Empty if there are none, so that the journal's fingerprint is then as it always was.</summary>
    public IEnumerable<string> Identity => Anywhere.Select(phrase => $"failure text \0{phrase}")
        .Concat(ByFile.SelectMany(file => file.Value.Select(phrase => $"failure text {file.Key}\0{phrase}")))
        .Order(StringComparer.Ordinal);

    public FailureText ForStream() => new(Anywhere);

    public FailureText ForFile(string name) => new([.. Anywhere, .. ByFile.GetValueOrDefault(name, [])]);
}
