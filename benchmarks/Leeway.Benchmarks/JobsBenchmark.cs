using System.Diagnostics;
using Leeway.Studies;
using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>What <c>--jobs</c> and the journal save on a program that sleeps through each evaluation, with 8 variables.</summary>
internal sealed class JobsBenchmark : IBenchmark
{
    private const string Script = """
        import json, sys, time
        for line in sys.stdin:
            x = list(json.loads(line)["inputs"].values())
            time.sleep(0.2)
            cost = 1 + sum((v - k / 4) ** 2 for k, v in enumerate(x)) + 0.1 * sum((a - b) ** 4 for a, b in zip(x, x[1:]))
            print(json.dumps({"outputs": {"cost": cost}}), flush=True)
        """;

    public string Name => "jobs";

    public void Run(TextWriter output)
    {
        if (Peer.Run("python3", "--version") is null)
        {
            output.WriteLine("python3 is not installed.");
            return;
        }

        var folder = Directory.CreateTempSubdirectory("leeway-");
        try
        {
            Measure(WriteStudy(folder.FullName), output);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Measure(string path, TextWriter output)
    {
        output.WriteLine(
            "| Run | Evaluations | Seconds | Share of one job's time | Same design and ranges |\n|---|---|---|---|---|");
        (double Seconds, string Json)? first = null;
        (string, int, bool)[] runs = [("1 job", 1, true), ("8 jobs", 8, true), ("again, from the journal", 1, false)];
        foreach (var (label, jobs, fresh) in runs)
        {
            var clock = Stopwatch.StartNew();
            var study = Study.Load(path, new() { Fresh = fresh });
            var result = study.Solve(study.Options with { Jobs = jobs });
            var (seconds, json) = (clock.Elapsed.TotalSeconds, (result with { Notes = [] }).ToJson());
            first ??= (seconds, json);
            var count = result.Evaluations.Search + result.Evaluations.Analysis;
            var (share, isSame) = (seconds / first.Value.Seconds, json == first.Value.Json);
            output.WriteLine(Invariant($"| {label} | {count} | {seconds:F1} | {share:F2} | {(isSame ? "yes" : "no")} |"));
        }
    }

    private static string WriteStudy(string folder)
    {
        var names = Enumerable.Range(1, 8).Select(k => Invariant($"x{k}")).ToList();
        var path = Path.Combine(folder, "sleeper.toml");
        File.WriteAllText(Path.Combine(folder, "sleeper.py"), Script);
        File.WriteAllText(path, $$"""
            minimize = "sleeper.cost"
            variables = { {{string.Join(", ", names.Select(name => $"{name} = 2"))}} }
            leeway.depth = "verify"
            [models.sleeper]
            command = ["python3", "sleeper.py"]
            keep_alive = true
            inputs = { {{string.Join(", ", names.Select(name => $"{name} = \"{name}\""))}} }
            outputs = ["cost"]
            """);
        return path;
    }
}
