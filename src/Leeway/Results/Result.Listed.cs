using System.Collections.ObjectModel;

namespace Leeway;

public sealed partial record Result
{
    /// <summary>The name of the chosen row of each <see cref="Choice"/>. Its numbers are among the variables.</summary>
    public IReadOnlyDictionary<string, string> Choices { get; internal init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>What was shown about the listed variables, their leeway and the runners-up; null if none is free.</summary>
    public ListedResult? Listed { get; internal init; }
}
