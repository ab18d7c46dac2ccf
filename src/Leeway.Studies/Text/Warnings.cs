namespace Leeway.Studies.Text;

/// <summary>A warning is a note that puts the whole result in doubt. It is shown beside the verdict.</summary>
internal static class Warnings
{
    public const string Prefix = "Warning: ";

    public static bool Is(string note) => note.StartsWith(Prefix, StringComparison.Ordinal);
}
