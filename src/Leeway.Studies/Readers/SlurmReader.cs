using System.Globalization;
using System.Text.RegularExpressions;
using Leeway.Studies.Slurm;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>on</c> and <c>slurm</c>, which a study gives for all its programs and a model may give for itself.</summary>
internal static partial class SlurmReader
{
    /// <summary>Options of sbatch that Leeway sets itself, or with which it could not follow its jobs.</summary>
    private static readonly string[] Reserved =
    [
        "array", "chdir", "clusters", "error", "help", "input", "job-name", "output", "parsable", "quiet", "requeue", "test-only",
        "usage", "version", "wait", "wrap",
    ];

    public static Vocabulary<RunOn> Places => new("place to run", (RunOn.Local, "local"), (RunOn.Slurm, "slurm"));

    /// <summary>The settings for a model, or null if it runs on this machine. They are checked either way.</summary>
    public static SlurmSettings? Read(Entry model, StudyOverrides overrides)
    {
        var levels = new List<Table>();
        for (var entry = model; entry is not null; entry = entry.Parent)
        {
            if (entry == model || entry.Parent is null)
            {
                levels.Insert(0, entry.AsTable());
            }
        }

        var settings = levels.Select(level => level["slurm"]).OfType<Entry>()
            .Aggregate(new SlurmSettings(model, overrides.SlurmTools), Amend);
        var (study, own) = (levels[0]["on"]?.AsChoice(Places), levels[1]["on"]?.AsChoice(Places));
        return overrides.On != RunOn.Local && (own ?? overrides.On ?? study) == RunOn.Slurm ? settings : null;
    }

    /// <summary>Checks the study's own <c>[slurm]</c>, which may have no program to apply to.</summary>
    public static void Check(Entry section, Draft draft) => Amend(new(section, draft.Workspace.Overrides.SlurmTools), section);

    private static SlurmSettings Amend(SlurmSettings settings, Entry section)
    {
        var table = section.AsTable("partition", "time", "cores", "options", "max_jobs", "file_wait");
        return settings with
        {
            Entry = section,
            Partition = table["partition"] is { } partition ? Word(partition) : settings.Partition,
            Minutes = table["time"] is { } time ? ReadMinutes(time) : settings.Minutes,
            Cores = table["cores"]?.AsCount() ?? settings.Cores,
            Options = [.. settings.Options, .. table["options"]?.AsList().Select(ReadOption) ?? []],
            MaxJobs = table["max_jobs"]?.AsCount() ?? settings.MaxJobs,
            FileWait = table["file_wait"]?.AsPositive() ?? settings.FileWait,
        };
    }

    private static string Word(Entry entry) => entry.AsText() is { Length: > 0 } text && !text.Any(char.IsControl)
        ? text
        : throw entry.Fault($"{entry.Name} must be some text on one line");

    /// <summary>sbatch would take a stray word for the script, and reads the start of an option's name as that option.</summary>
    private static string ReadOption(Entry option) => Option().Match(Word(option)).Groups["name"].Value switch
    {
        "" => throw option.Fault("give each option in its long form and as one item, as in \"--account=aero\""),
        var name when Array.Find(Reserved, known => known.StartsWith(name, StringComparison.Ordinal)) is { } taken =>
            throw option.Fault($"--{taken} cannot be given, because Leeway could not then follow its jobs"),
        var name when name is "partition" or "time" or "cpus-per-task" =>
            throw option.Fault($"give this with the key '{(name == "cpus-per-task" ? "cores" : name)}'"),
        _ => option.AsText(),
    };

    /// <summary>Only the forms that cannot be misread: to Slurm, "2:30" is two and a half minutes.</summary>
    private static int ReadMinutes(Entry time)
    {
        var parts = Time().Match(time.Value as string ?? "").Groups;
        int Part(string name) => parts[name].Success ? int.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
        return (Part("days") * 24 + Part("hours")) * 60 + Part("minutes") + Math.Sign(Part("seconds")) is > 0 and var minutes
            ? minutes
            : throw time.Fault(
                $"{time.Name} must be hours, minutes and seconds in quotes, as in \"2:30:00\", or \"1-12:00:00\" with days");
    }

    [GeneratedRegex("^--(?<name>[a-z][a-z0-9-]*)(?:=|$)")]
    private static partial Regex Option();

    [GeneratedRegex("^(?:(?<days>[0-9]{1,4})-)?(?<hours>[0-9]{1,4}):(?<minutes>[0-5][0-9]):(?<seconds>[0-5][0-9])$")]
    private static partial Regex Time();
}
