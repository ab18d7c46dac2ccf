namespace Leeway.Cli.Bundled;

/// <summary>A file of the repository that travels inside the tool.</summary>
/// <param name="Resource">Its path in the repository, as the platform that built the tool spelt it.</param>
internal sealed record BundledFile(string Resource)
{
    /// <summary>Its path in the repository, with forward slashes.</summary>
    public string Path => Resource.Replace('\\', '/');

    public static IEnumerable<BundledFile> Under(string folder) => typeof(BundledFile).Assembly.GetManifestResourceNames()
        .Select(resource => new BundledFile(resource))
        .Where(file => file.Path.StartsWith(folder + "/", StringComparison.Ordinal))
        .OrderBy(file => file.Path, StringComparer.Ordinal);

    public string ReadText()
    {
        using var reader = new StreamReader(typeof(BundledFile).Assembly.GetManifestResourceStream(Resource)!);
        return reader.ReadToEnd();
    }
}
