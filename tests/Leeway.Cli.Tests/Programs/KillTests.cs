using System.Text.Json.Nodes;
using Leeway.Studies.Programs.Processes;
using Microsoft.Data.Sqlite;

namespace Leeway.Cli.Tests.Programs;

/// <summary>
/// Kills the real command at random moments. The witness is the program, which notes each request: a process that has been
/// asked again had its earlier answer taken, so only the last request of each process may be missing from the journal.
/// </summary>
public class KillTests
{
    private const int KillsEach = 50;

    /// <summary>
    /// A process that is to be killed falls silent at its twelfth request, so that a late kill cannot use up the study.
    /// </summary>
    private const string Script = """
        import json, os, sys
        log = os.open(f"{os.environ['ROUND']}-{os.getpid()}.calls", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
        for count, line in enumerate(sys.stdin, 1):
            os.write(log, line.encode())
            if count == 12 and os.environ["ROUND"] != "last":
                sys.exit(sys.stdin.read())
            x = list(json.loads(line)["inputs"].values())
            cost = 1 + sum(100 * (b - a * a) ** 2 + (1 - a) ** 2 for a, b in zip(x, x[1:]))
            print(json.dumps({"outputs": {"cost": cost}}), flush=True)
        """;

    [Fact]
    public async Task No_finished_evaluation_is_lost_in_a_hundred_kills()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null, "python3 is not installed.");

        await Task.WhenAll(Task.Run(() => KillAndResume(jobs: 1)), Task.Run(() => KillAndResume(jobs: 3)));
    }

    private static void KillAndResume(int jobs)
    {
        using Scratch folder = new(), undisturbed = new();
        var (study, random) = (WriteStudy(folder), new Random(jobs));
        var place = Path.GetDirectoryName(study) ?? "";
        var (saved, repeats, midCommit) = (new HashSet<string>(), 0, 0);
        Spawned Start(string path, string round) =>
            Spawned.Leeway(["run", path, "--json", "--depth", "none", "--jobs", $"{jobs}"], ("ROUND", round));

        for (var kill = 0; kill < KillsEach; kill++)
        {
            var (round, opened, after) = ($"{kill}", Written(place), random.Next(1, 9));
            using var run = Start(study, round);

            // Most kills fall among the evaluations. The rest fall as the journal is made, opened or replayed.
            var isEarly = kill % 5 == 0;
            run.Await(() => isEarly ? Written(place) != opened : Calls(place, round).Sum(process => process.Length) >= after, 1);
            Thread.Sleep(random.Next(isEarly ? 20 : 4));
            Assert.False(run.HasExited, "The study is too short for this test.");
            run.Kill();

            midCommit += File.Exists(Path.Combine(place, "s.journal-journal")) ? 1 : 0;
            var (calls, now) = (Calls(place, round), Saved(place));
            var lost = calls.SelectMany(process => process).Count(call => !now.Contains(call));
            Assert.Superset(saved, now);
            Assert.All(calls, process => Assert.DoesNotContain(process, saved.Contains));
            Assert.InRange(lost, 0, jobs);

            // With several jobs, a process is free for the next request while its last answer is still being committed.
            Assert.True(jobs > 1 || calls.All(process => process.SkipLast(1).All(now.Contains)));
            (saved, repeats) = (now, repeats + lost);
        }

        using Spawned resumed = Start(study, "last"), whole = Start(WriteStudy(undisturbed), "last");

        Assert.Equal(whole.Finish().WithoutNotes(), resumed.Finish().WithoutNotes());
        Assert.All(Calls(place, "last"), process => Assert.DoesNotContain(process, saved.Contains));
        Assert.True(saved.Count > KillsEach, "The kills came too soon to show anything.");
        TestContext.Current.TestOutputHelper?.WriteLine(
            $"{jobs} at a time: {saved.Count} evaluations kept, {repeats} under way, {midCommit} kills inside a commit.");
    }

    private static DateTime Written(string place) => File.GetLastWriteTimeUtc(Path.Combine(place, "s.journal"));

    /// <summary>The inputs that each process of a round has been asked for.</summary>
    private static List<string[]> Calls(string place, string round) =>
    [
        .. Directory.GetFiles(place, $"{round}-*.calls")
            .Select(Lines).Select(lines => Array.ConvertAll(lines, line => line["{\"inputs\": ".Length..^1]))
            .Where(calls => calls.Length > 0),
    ];

    private static string[] Lines(string path)
    {
        using var reader = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return reader.ReadToEnd().Split('\n')[..^1];
    }

    /// <summary>Reads a copy, so that it is the next run that has to recover from a commit cut short.</summary>
    private static HashSet<string> Saved(string place)
    {
        File.Delete(Path.Combine(place, "copy.journal-journal"));
        foreach (var file in new DirectoryInfo(place).GetFiles("s.journal*"))
        {
            file.CopyTo(Path.Combine(place, "copy" + file.Extension), overwrite: true);
        }

        using var connection = new SqliteConnection($"Data Source={Path.Combine(place, "copy.journal")};Pooling=False");
        connection.Open();
        using var check = new SqliteCommand(
            "SELECT integrity_check || user_version FROM pragma_integrity_check, pragma_user_version", connection);
        using var inputs = new SqliteCommand("SELECT json_group_array(inputs) FROM evaluations", connection);
        var state = check.ExecuteScalar() as string;
        Assert.Matches("^ok[01]$", state);
        return state == "ok0" ? [] : [.. JsonNode.Parse($"{inputs.ExecuteScalar()}")?.AsArray().GetValues<string>() ?? []];
    }

    private static string WriteStudy(Scratch folder)
    {
        var names = "abcdefghjklmnopq".ToList();
        folder.Write("m.py", Script);
        return folder.Write("s.toml", $$"""
            minimize = "chain.cost"
            variables = { {{string.Join(", ", names.Select(name => $"{name} = -1.2"))}} }
            [models.chain]
            command = ["python3", "-S", "m.py"]
            keep_alive = true
            inputs = { {{string.Join(", ", names.Select(name => $"{name} = '{name}'"))}} }
            outputs = ["cost"]
            """);
    }
}
