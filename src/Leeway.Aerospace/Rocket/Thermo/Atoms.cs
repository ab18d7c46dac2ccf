namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>How many atoms of one element a formula has.</summary>
/// <param name="Element">Its symbol as chemists write it, such as <c>Al</c>.</param>
/// <param name="Count">It need not be whole.</param>
internal sealed record Atoms(string Element, double Count)
{
    /// <summary>The element by which the database counts an ion's extra electrons, or minus those that it lacks.</summary>
    public const string Electron = "E";

    /// <summary>The symbol for letters in any case: the database writes <c>AL</c>.</summary>
    public static string Symbol(ReadOnlySpan<char> letters) => letters.Length == 1
        ? char.ToUpperInvariant(letters[0]).ToString()
        : new([char.ToUpperInvariant(letters[0]), char.ToLowerInvariant(letters[1])]);

    /// <summary>One entry for each element, in the order of first mention.</summary>
    public static Atoms[] Gather(IEnumerable<Atoms> parts) =>
        [.. parts.GroupBy(part => part.Element).Select(group => new Atoms(group.Key, group.Sum(part => part.Count)))
            .Where(atoms => atoms.Count != 0)];

    public override string ToString() => Count == 1 ? Element : FormattableString.Invariant($"{Element}{Count:0.#########}");
}
