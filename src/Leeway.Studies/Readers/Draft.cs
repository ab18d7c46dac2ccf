using Leeway.Studies.BuiltIns;

namespace Leeway.Studies.Readers;

/// <summary>A study while it is being read: what the readers have built so far.</summary>
internal sealed class Draft(StudyOverrides overrides)
{
    public Problem Problem { get; } = new();

    public SolveOptions Options { get; set; } = new();

    public IReadOnlyList<BuiltIn> BuiltIns { get; } = overrides.BuiltIns;

    public Overrider Overrides { get; } = new(overrides);
}
