using System.Collections.ObjectModel;
using Leeway.Studies.BuiltIns;

namespace Leeway.Studies;

/// <summary>Values that replace those in a study file as it is read. The file is not changed.</summary>
public sealed record StudyOverrides
{
    /// <summary>New values for parameters, and values at which to hold variables, as with <c>--set</c>.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>New starts for variables, as with <c>--start</c>.</summary>
    public IReadOnlyDictionary<string, double> Start { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Whether to run programs again although the journal has their answers, as with <c>--fresh</c>.</summary>
    public bool Fresh { get; init; }

    /// <summary>Your own models, by the names that the study gives after <c>use</c>.</summary>
    public IReadOnlyDictionary<string, Model> Models { get; init; } = ReadOnlyDictionary<string, Model>.Empty;

    /// <summary>The built-in models that <c>use</c> may name.</summary>
    internal IReadOnlyList<BuiltIn> BuiltIns { get; init; } = [];
}
