using System.Collections.ObjectModel;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Journal;
using Leeway.Studies.Slurm;

namespace Leeway.Studies;

/// <summary>Values that replace those in a study file as it is read. The file is not changed.</summary>
public sealed record StudyOverrides
{
    /// <summary>New values for parameters, and values at which to hold variables, as with <c>--set</c>.</summary>
    public IReadOnlyDictionary<string, double> Set { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>New starts for variables, as with <c>--start</c>.</summary>
    public IReadOnlyDictionary<string, double> Start { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Rows at which to hold choices, by the rows' names, as with <c>--set</c>.</summary>
    public IReadOnlyDictionary<string, string> SetRows { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>New starts for choices, by the rows' names, as with <c>--start</c>.</summary>
    public IReadOnlyDictionary<string, string> StartRows { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Whether to run programs again although the journal has their answers, as with <c>--fresh</c>.</summary>
    public bool Fresh { get; init; }

    /// <summary>Where programs run, in place of the study's <c>on</c>, as with <c>--on</c>.</summary>
    public RunOn? On { get; init; }

    /// <summary>Your own models, by the names that the study gives after <c>use</c>.</summary>
    public IReadOnlyDictionary<string, Model> Models { get; init; } = ReadOnlyDictionary<string, Model>.Empty;

    /// <summary>The built-in models that <c>use</c> may name.</summary>
    internal IReadOnlyList<BuiltIn> BuiltIns { get; init; } = [];

    internal SlurmTools SlurmTools { get; init; } = new();

    /// <summary>Told, from any thread, of what should not wait for the end of the run.</summary>
    internal Action<string>? Tell { get; init; }

    /// <summary>A journalled design that took less than this is run again, to check that the program is unchanged.</summary>
    internal double RecheckSeconds { get; init; } = SpotCheck.CheapSeconds;

    /// <summary>How long a program that is kept alive may take over its first reply before a hint is given.</summary>
    internal TimeSpan FirstReply { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>The other readings of the same file, whose models and workspace this one shares.</summary>
    internal StudyFamily? Family { get; init; }
}

/// <summary>Where a study's external programs run.</summary>
public enum RunOn
{
    /// <summary>As processes of this machine.</summary>
    Local,

    /// <summary>As jobs of a Slurm cluster, except for models that say <c>on = "local"</c>.</summary>
    Slurm,
}
