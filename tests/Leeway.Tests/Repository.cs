namespace Leeway.Tests;

internal static class Repository
{
    /// <summary>A path within the checkout that the tests were built in.</summary>
    public static string PathOf(params string[] parts)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "Leeway.slnx")))
        {
            root = root.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return Path.Combine([root.FullName, .. parts]);
    }
}
