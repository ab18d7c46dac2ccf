using Leeway.Studies.Programs;
using Leeway.Studies.Readers;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies;

/// <summary>A problem and its options, read from a study file.</summary>
public sealed class Study
{
    /// <summary>Room for 100,000 variables written out. A bigger file is most likely some other file, given by mistake.</summary>
    internal const int MostMegabytes = 4;

    private readonly Entry root;
    private readonly Workspace workspace;
    private readonly ModelStore store;

    private Study(Entry root, StudyOverrides overrides)
    {
        this.root = root;
        var draft = WithPositions(() => StudyReader.Read(root, overrides));
        (Problem, Options, workspace, store) = (draft.Problem, draft.Options, draft.Workspace, draft.Store);
    }

    /// <summary>The problem that the file states.</summary>
    /// <remarks>
    /// Prefer <see cref="Solve"/> and <see cref="Evaluate"/> to solving it directly: they end the study's programs and close
    /// its journal afterwards.
    /// </remarks>
    public Problem Problem { get; }

    /// <summary>The settings in its <c>[solve]</c> and <c>[leeway]</c> tables.</summary>
    public SolveOptions Options { get; }

    /// <summary>Reads a study file. Its formulas are checked when it is solved or evaluated.</summary>
    /// <exception cref="StudyException">The file cannot be read or is not a study, or an override does not fit it.</exception>
    public static Study Load(string path, StudyOverrides? overrides = null) =>
        Parse(SourceText.Decode(path, ReadBytes(path)), overrides);

    /// <summary>Finds the best design and analyses it. When cancelled, returns the best design so far.</summary>
    /// <param name="options">Settings to use in place of <see cref="Options"/>.</param>
    /// <param name="progress">Told where the run has got to.</param>
    /// <param name="cancellation">Ends the run early.</param>
    /// <exception cref="StudyException">A formula is wrong, or a program or the journal cannot be used.</exception>
    /// <exception cref="ProblemException"><paramref name="options"/> names an unknown method.</exception>
    public Result Solve(
        SolveOptions? options = null, IProgress<SolveProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= Options;
        try
        {
            var (result, notes) = WithPrograms(() => Problem.Solve(options, progress, cancellation));
            return result with { Notes = [.. result.Notes, .. notes] };
        }
        catch (ProblemException fault) when (fault.Place.Keys is not ["solve", "method"] || options.Method == Options.Method)
        {
            throw Places.Locate(root, fault);
        }
    }

    /// <summary>Evaluates the start once.</summary>
    /// <exception cref="StudyException">A formula is wrong, or a program or the journal cannot be used.</exception>
    public Evaluated Evaluate(CancellationToken cancellation = default)
    {
        var (design, notes) = WithPrograms(() => WithPositions(() => Problem.Evaluate(cancellation)));
        return design with { Notes = [.. design.Notes, .. notes] };
    }

    internal static Study Parse(SourceText source, StudyOverrides? overrides = null) =>
        new(TreeBuilder.Build(source), overrides ?? new StudyOverrides());

    /// <summary>Does something that may run the study's programs, ends them afterwards, and gives the notes on them.</summary>
    internal (T Value, IReadOnlyList<string> Notes) WithPrograms<T>(Func<T> run)
    {
        var (value, notes) = workspace.During(run);
        return (value, root.Source.Note is { } note ? [note, .. notes] : notes);
    }

    /// <summary>A way to state this study at other values.</summary>
    internal StudyFamily Family() => new(root, Problem, workspace, store);

    private static byte[] ReadBytes(string path)
    {
        try
        {
            return TextFile.ReadBytes(path, MostMegabytes << 20)
                ?? throw new StudyException(path, $"the file is larger than {MostMegabytes} MB, the limit for a study");
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            var hint = error is FileNotFoundException && File.Exists(path + ".toml") ? $"; did you mean '{path}.toml'?" : "";
            throw new StudyException(path, FileFault.Cause(path, error, "study") + hint, error);
        }
    }

    private T WithPositions<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (ProblemException fault)
        {
            throw Places.Locate(root, fault);
        }
    }
}
