using Leeway.Studies.BuiltIns;
using Leeway.Studies.Programs;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>A study while it is being read: what the readers have built so far.</summary>
internal sealed class Draft(string path, StudyOverrides overrides)
{
    /// <summary>The whole problem or, while one is being read, a subsystem.</summary>
    public Problem Problem { get; set; } = new();

    public SolveOptions Options { get; set; } = new();

    public IReadOnlyList<BuiltIn> BuiltIns { get; } =
        [.. overrides.Models.Select(model => new SuppliedModel(model.Key, model.Value)), .. overrides.BuiltIns];

    public Workspace Workspace { get; } = overrides.Family?.Workspace ?? new(path, overrides);

    public ModelStore Store { get; } = overrides.Family?.Store ?? new();

    /// <summary>Each model's table and owner. They are read last.</summary>
    public List<(Problem Owner, Entry Entry)> Models { get; } = [];

    public Overrider Overrides { get; } = new(overrides);
}
