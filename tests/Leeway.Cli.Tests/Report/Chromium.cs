using System.Diagnostics;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Report;

/// <summary>Opens a local page in a headless browser.</summary>
internal static class Chromium
{
    public static void SkipIfAbsent() => Assert.SkipWhen(Launch.Find("chromium", "") is null, "chromium is not on PATH.");

    /// <summary>The document once it has loaded, and what its frames wrote to the console.</summary>
    public static async Task<(string Document, string[] Console)> Open(string page)
    {
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--enable-logging=stderr",
            $"--user-data-dir={page}.profile", "--dump-dom",

            // Chromium refuses to start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : (string[])[],
            new Uri(page).AbsoluteUri,
        ];
        using var browser = Process.Start(
            new ProcessStartInfo("chromium", arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        using var ending = patience.Token.Register(() => browser.Kill(entireProcessTree: true));
        var (document, log) = (browser.StandardOutput.ReadToEndAsync(), browser.StandardError.ReadToEndAsync());
        await browser.WaitForExitAsync();

        Assert.True(browser.ExitCode == 0, await log);
        return (await document, [.. (await log).Split('\n').Where(line => line.Contains(":CONSOLE", StringComparison.Ordinal))]);
    }
}
