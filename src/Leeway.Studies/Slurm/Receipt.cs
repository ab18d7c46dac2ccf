using System.Globalization;
using Leeway.Studies.Journal;

namespace Leeway.Studies.Slurm;

/// <summary>
/// What a job writes last: how its program ended, and the length and digest of each file that Leeway will read.
/// </summary>
/// <param name="Status">The program's exit status.</param>
/// <param name="Seconds">How long it ran, to a whole second.</param>
/// <param name="Printed">The bytes of its two outputs.</param>
/// <param name="Interruption">Null unless Slurm had begun to end the job when its program ended.</param>
internal sealed record Receipt(int Status, long Seconds, long Printed, string? Interruption)
{
    public bool WasPreempted => Interruption == "preempted";

    /// <summary>Null until the receipt and all the files that it lists have reached this machine whole.</summary>
    /// <param name="path">The receipt.</param>
    /// <param name="files">The standard output, the error output, and the files of results.</param>
    public static Receipt? Read(string path, IReadOnlyList<string> files)
    {
        try
        {
            if (File.ReadAllLines(path).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToArray()
                is not [[var status, var seconds, .. var rest], .. var listed, ["end"]] || listed.Length != files.Count)
            {
                return null;
            }

            return listed.Zip(files).All(pair => HasArrived(pair.Second, pair.First))
                ? new(
                    checked((int)Number(status)), Number(seconds), Number(listed[0][0]) + Number(listed[1][0]),
                    rest.FirstOrDefault())
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or FormatException or OverflowException)
        {
            return null;
        }
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static bool HasArrived(string file, string[] entry) => entry switch
    {
        ["-1"] => true,
        ["0"] => File.Exists(file),
        [var length, var digest, ..] when Number(length) > 0 => WatchedFile.DigestOf(file, Number(length)) == digest,
        _ => false,
    };
}
