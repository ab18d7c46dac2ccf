namespace Leeway.Cli.Report;

/// <summary>Where a page will go. It replaces nothing but another page.</summary>
internal sealed class PageFile(string path, string option)
    : OutputFile(path, option, ("a web page", "report.html"), head => IsPage(path, head))
{
    private static bool IsPage(string path, string head) =>
        head.StartsWith("<!doctype html", StringComparison.OrdinalIgnoreCase)
        || (!head.StartsWith('{') && Path.GetExtension(path).ToUpperInvariant() is ".HTML" or ".HTM");
}
