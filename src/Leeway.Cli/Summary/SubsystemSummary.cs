namespace Leeway.Cli.Summary;

/// <summary>How one subsystem stood at the end of a multilevel search.</summary>
internal sealed record SubsystemSummary(string Path, SubsystemResult Found)
{
    /// <summary>The gain of the objective if all its own limits are eased by 1%; empty if there is none.</summary>
    public string Worth => Found.Price > 0 ? Wording.Rough(Found.Price / 100) : "";

    /// <summary>Its binding limits, by their names within it.</summary>
    public IEnumerable<string> Binding => Found.Binding.Select(name => Within(Path, name));

    /// <summary>What it would gain from, the strongest first.</summary>
    public IEnumerable<string> Asks => Found.Asks.Select(ask => $"{(ask.Value > 0 ? "more" : "less")} {ask.Key}");

    /// <summary>A name without the path of a subsystem that it is in.</summary>
    public static string Within(string? path, string name) =>
        path is not null && name.StartsWith(path + ".", StringComparison.Ordinal) ? name[(path.Length + 1)..] : name;
}
