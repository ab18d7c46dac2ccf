using Leeway.Cli.BuiltIns;
using Leeway.Studies;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Report;

public class BrowserTests
{
    /// <summary>An example with a costly model stops after this many evaluations.</summary>
    private const int CostlyBudget = 40;

    /// <summary>Lists each frame that is wider than its window or has no chart.</summary>
    private const string Inspection = """
        <script>
        onload = () => document.title = 'faults: ' + [...document.querySelectorAll('iframe')].filter(frame => {
          const page = frame.contentDocument;
          return page.documentElement.scrollWidth > frame.clientWidth
            || !page.querySelector('h1 ~ .verdict') || !page.querySelector('svg');
        }).map(frame => frame.name).join();
        </script>
        """;

    [Fact]
    public async Task Every_example_s_report_fits_its_window_and_has_no_console_errors()
    {
        Chromium.SkipIfAbsent();
        using var folder = new Scratch();
        var examples = Directory.GetFiles(Path.Combine(Tool.Repository, "examples"), "*.toml").Concat(ProgramExamples(folder));
        string[] studies = [PageTests.Hostile, PageTests.Infeasible, PageTests.Large, MapTests.Blend, MethodPanelTests.Flyby,
            MethodPanelTests.Tree];
        (string Name, string Page)[] pages =
        [
            .. examples.Select(path => (Path.GetFileNameWithoutExtension(path), PageOf(path))),
            .. studies.Select((study, k) => ($"study-{k}", Reported.Of(study).Page)),

            // A page with each fault shows that the faults would be seen.
            ("control", """<!doctype html><svg width="4000"><circle r="NaN"/></svg>"""),
        ];
        var frames = pages.Select(page => (page.Name, Address: new Uri(folder.Write($"{page.Name}.html", page.Page)).AbsoluteUri))
            .SelectMany(page => ((int[])[1200, 400])
                .Select(width => $"<iframe name='{page.Name}' width='{width}' src='{page.Address}'></iframe>"));
        var (document, console) = await Chromium.Open(
            folder.Write("index.html", $"<!doctype html>{Inspection}{string.Concat(frames)}"));

        Assert.Contains("<title>faults: control,control</title>", document);
        Assert.NotEmpty(console);
        Assert.All(console, line => Assert.Contains("control.html", line));
    }

    /// <summary>Copies, so that no journal is left in the repository, of those that are installed and need no folder.</summary>
    private static IEnumerable<string> ProgramExamples(Scratch folder)
    {
        var copies = new DirectoryInfo(Path.Combine(Tool.Repository, "examples", "programs")).GetFiles()
            .Where(file => file.Extension != ".journal" && !Directory.Exists(Path.ChangeExtension(file.FullName, null)))
            .Select(file => folder.Write(file.Name, File.ReadAllText(file.FullName))).ToList();
        string[] absent = [.. ((string[])["python3", "ngspice", "ccx"]).Where(program => Launch.Find(program, "") is null)];
        return copies.Where(path => Path.GetExtension(path) == ".toml" && !absent.Any(File.ReadAllText(path).Contains));
    }

    private static string PageOf(string path)
    {
        var study = Study.Load(path, new() { BuiltIns = Catalogue.All });
        var isCostly = study.Problem.Models.Any(use => use.Model.IsCostly);
        var options = isCostly ? study.Options with { MaxEvaluations = CostlyBudget } : study.Options;
        return Reported.Of(study.Solve(options with { Pictures = Reported.Everything })).Page;
    }
}
