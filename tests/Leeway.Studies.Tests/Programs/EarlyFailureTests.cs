using Leeway.Studies.Programs.Processes;

namespace Leeway.Studies.Tests.Programs;

public sealed class EarlyFailureTests : IDisposable
{
    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Theory]
    [InlineData("NameError: name zero is not defined")]
    [InlineData("no licence")]
    public void The_same_fault_near_and_far_ends_the_search_and_is_shown(string error)
    {
        var result = bench.Load("faulty", arguments: error).Solve();

        Assert.Equal(Status.Failed, result.Status);
        Assert.InRange(bench.Calls.Count, 3, 7);
        Assert.Contains(error, result.Message);
        Assert.Contains(result.Notes, note => note.Contains("failed in the same way", StringComparison.Ordinal));
    }

    [Fact]
    public void A_region_of_crashes_around_the_start_is_still_left()
    {
        var study = bench.Load("faulty", "keep_alive = true", arguments: ["it cannot be built", "far"]);

        Assert.Equal(3, study.Solve().Variables["x"], 1e-3);
    }

    [Theory]
    [InlineData(2, "ValueError: math domain error", "ValueError: math domain error")]
    [InlineData(2, "a gap of 1 is too small", "a gap of 2 is too small")]
    [InlineData(1, "too thin", "too thin")]
    [InlineData(3, "no answer", "no answer")]
    public void Faults_of_the_design_are_not_taken_for_the_program_s(int ending, string first, string second)
    {
        var watch = new Studies.Programs.SameFault();
        Array.ForEach([first, second], cause => watch.Observe((Studies.Programs.Ending)ending, cause));

        Assert.Equal(0, watch.Designs);
    }

    [Fact]
    public void A_program_that_keeps_its_reply_to_itself_gets_a_hint()
    {
        var failure = bench.Load("sleep", "keep_alive = true\ntimeout = 1").Evaluate().Failure;

        Assert.Contains("flush", failure);
        Assert.True(SpinWait.SpinUntil(() => !bench.Told.IsEmpty, TimeSpan.FromMinutes(1)));
        Assert.Contains("flush", Assert.Single(bench.Told));
    }

    [Fact]
    public void Python_need_not_flush()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null, "python3 is not installed.");
        bench.Write("m.py", "import sys\nfor line in sys.stdin:\n    print('{\"outputs\": {\"y\": 2}}')\n");
        bench.Write("s.toml", """
            variables.x = 1
            models.m = { command = ["python3", "m.py"], outputs = ["y"], keep_alive = true, timeout = 120 }
            """);

        Assert.Equal(2, Study.Load(bench["s.toml"]).Evaluate().Outputs["m.y"]);
    }

    [Theory]
    [InlineData(true, @"C:\Python\python.exe")]
    [InlineData(false, @"C:\Users\a\Microsoft\WindowsApps\python3.exe")]
    public void On_Windows_python3_is_whichever_Python_is_installed(bool isWindows, string found)
    {
        string[] installed = [@"C:\Users\a\Microsoft\WindowsApps\python3.exe", @"C:\Python\python.exe", @"C:\Windows\py.exe"];
        IEnumerable<string> Find(string name) =>
            installed.Where(path => path.EndsWith($@"\{name}.exe", StringComparison.Ordinal));

        Assert.Equal(found, Python.Resolve("python3", Find, isWindows));
    }
}
