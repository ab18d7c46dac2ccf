using System.Security.Cryptography;

namespace Leeway.Studies.Journal;

/// <summary>A file that a program may depend on, as it was when the run began. It need not exist.</summary>
internal sealed class WatchedFile
{
    private readonly string path;
    private readonly long firstLength;
    private (long Length, DateTime Time) stamp;

    public WatchedFile(string name, string path, bool isSource)
    {
        (Name, this.path, IsSource) = (name, path, isSource);
        stamp = Stamp();
        firstLength = stamp.Length;
        Digest = DigestOf(firstLength);
    }

    /// <summary>As the study has it, so that moving the study's folder changes nothing.</summary>
    public string Name { get; }

    /// <summary>Whether the program is known to read it, and not to write it.</summary>
    public bool IsSource { get; }

    public string Digest { get; }

    /// <summary>Whether all that it held at first is still at its head, as with a log.</summary>
    public bool HasOnlyGrown => stamp.Length >= firstLength && DigestOf(firstLength) == Digest;

    public bool IsAsAtFirst => stamp.Length == firstLength && HasOnlyGrown;

    /// <summary>The SHA-256 of the head of a file.</summary>
    public static string DigestOf(string path, long length)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var block = new byte[1 << 16];
        for (int count; (count = file.Read(block, 0, (int)Math.Min(block.Length, length))) > 0; length -= count)
        {
            hash.AppendData(block, 0, count);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    /// <summary>Whether it has been written since the last call.</summary>
    public bool WasTouched()
    {
        var before = stamp;
        stamp = Stamp();
        return stamp != before;
    }

    private (long Length, DateTime Time) Stamp()
    {
        try
        {
            var file = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path) : null;
            return file is { Exists: true } ? (file.Length, file.LastWriteTimeUtc) : default;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    /// <summary>Pipes and devices have no length, and so are never opened.</summary>
    private string DigestOf(long length)
    {
        if (length == 0)
        {
            return "";
        }

        try
        {
            return DigestOf(path, length);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return FormattableString.Invariant($"unreadable {stamp.Length} {stamp.Time.Ticks}");
        }
    }
}
