using System.Diagnostics;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;
using Leeway.Problems;

namespace Leeway.Methods.OneShot;

/// <summary>
/// Keeps a run on disk: a line that names the format, the SHA-256 of the rest, and the state as JSON. A new file takes the
/// place of the old only once it is whole.
/// </summary>
/// <param name="path">Null to save nothing.</param>
internal sealed partial class StateFile(string? path)
{
    /// <summary>A crash loses little, and saving a large flow takes a small share of the run.</summary>
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(30);

    private long lastSaved = Stopwatch.GetTimestamp();

    public bool IsDue => path is not null && Stopwatch.GetElapsedTime(lastSaved) >= Period;

    /// <summary>Why the last save failed, if it did. The run goes on regardless.</summary>
    public string? Failure { get; private set; }

    private static ReadOnlySpan<byte> Kind => "leeway one-shot state "u8;

    private static ReadOnlySpan<byte> Heading => "leeway one-shot state 1\n"u8;

    /// <summary>Null if there is no such file.</summary>
    /// <exception cref="ProblemException">It cannot be read, or is not a whole state of this format.</exception>
    public static OneShotState? Load(string path) => Guarded("restart", path, () =>
    {
        if (!Path.Exists(path))
        {
            return null;
        }

        var bytes = IsState(path)
            ? File.ReadAllBytes(path).AsSpan()
            : throw Fault("restart", $"'{path}' is not a saved one-shot state");
        if (!bytes.StartsWith(Heading))
        {
            throw Fault("restart", $"'{path}' was saved in a format that this version cannot read");
        }

        var rest = bytes[Heading.Length..];
        return rest.Length > SHA256.HashSizeInBytes && rest.StartsWith(SHA256.HashData(rest[SHA256.HashSizeInBytes..]))
            ? JsonSerializer.Deserialize(rest[SHA256.HashSizeInBytes..], StateContext.Default.OneShotState)
            : throw Fault("restart", $"'{path}' is damaged or cut short");
    });

    public static ProblemException Fault(string key, string cause) => new(Place.Of("solve", "one-shot", key), cause);

    /// <summary>Finds out, before any work is at stake, whether saving would fail or would overwrite something else.</summary>
    /// <exception cref="ProblemException">It would.</exception>
    public void CheckWritable(SolverEnsemble spare)
    {
        if (path is null)
        {
            return;
        }

        spare.Resize(1);
        if (spare.Save() is null)
        {
            throw Fault("save", "an iterative model here cannot save its solutions, as no program can; remove 'save'. "
                + "A program that restarts from its own files goes on from the journal instead");
        }

        Guarded("save", path, () =>
        {
            File.Create(Scratch(path), 1, FileOptions.DeleteOnClose).Dispose();
            return !Path.Exists(path) || IsState(path)
                ? path
                : throw Fault("save", $"'{path}' exists and is not a saved one-shot state; choose another name");
        });
    }

    public void Save(OneShotState state, SolverEnsemble ensemble)
    {
        if (path is null || ensemble.Save() is not { } lanes)
        {
            return;
        }

        state.Lanes = lanes;
        var (body, scratch) = (JsonSerializer.SerializeToUtf8Bytes(state, StateContext.Default.OneShotState), Scratch(path));
        (state.Lanes, lastSaved, Failure) = ([], Stopwatch.GetTimestamp(), null);
        try
        {
            using (var stream = File.Create(scratch))
            {
                stream.Write(Heading);
                stream.Write(SHA256.HashData(body));
                stream.Write(body);
                stream.Flush(flushToDisk: true);
            }

            File.Move(scratch, path, overwrite: true);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            Failure = $"The state could not be saved in '{path}': {fault.Message}";
        }
    }

    private static string Scratch(string path) => FormattableString.Invariant($"{path}.{Environment.ProcessId}.part");

    private static bool IsState(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        using var stream = File.OpenRead(path);
        var start = new byte[Kind.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Kind.SequenceEqual(start);
    }

    private static T Guarded<T>(string key, string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException or JsonException)
        {
            throw Fault(key,
                $"cannot use '{path}': {(fault is DirectoryNotFoundException ? "its folder does not exist" : fault.Message)}");
        }
    }

    [JsonSourceGenerationOptions(NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
    [JsonSerializable(typeof(OneShotState))]
    private sealed partial class StateContext : JsonSerializerContext;
}
