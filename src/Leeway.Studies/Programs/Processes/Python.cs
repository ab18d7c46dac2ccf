namespace Leeway.Studies.Programs.Processes;

/// <summary>Python's installers for Windows call it python or py, so a study that says python3 is given one of those.</summary>
internal static class Python
{
    private static readonly string[] WindowsNames = ["python3", "python", "py"];

    /// <summary>The program that a command's first word stands for; null if there is none.</summary>
    /// <param name="name">The word.</param>
    /// <param name="find">Every program of a name, in the order of the PATH.</param>
    /// <param name="isWindows">Whether the other names are tried.</param>
    public static string? Resolve(string name, Func<string, IEnumerable<string>> find, bool isWindows) =>
        (isWindows && name == "python3" ? WindowsNames.SelectMany(find).OrderBy(MayBeStub) : find(name)).FirstOrDefault();

    /// <summary>Windows comes with a python3.exe that only offers to install Python from its store.</summary>
    private static bool MayBeStub(string path) => path.Contains(@"\Microsoft\WindowsApps\", StringComparison.OrdinalIgnoreCase);
}
