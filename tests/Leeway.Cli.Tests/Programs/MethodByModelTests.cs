using Leeway.Cli.Tests.Sweep;
using Leeway.Search.Plans;
using Leeway.Studies.Programs.Processes;

namespace Leeway.Cli.Tests.Programs;

/// <summary>
/// Each method on each kind of model. The cost (a - 3)² + (b - 3)² + 1 is least at a = b = 2 under either a b ≤ 4, whose
/// price is -1, or a + b ≤ 4, which a mixture can keep and whose price is -2.
/// </summary>
public sealed class MethodByModelTests : IDisposable
{
    private const string Script = """
        import json, os, sys
        log, kind, lagging = os.open("LOG", os.O_WRONLY | os.O_APPEND), sys.argv[1], [0, 0]
        for line in sys.stdin:
            request = json.loads(line)
            given, reply = request["inputs"], {}
            os.write(log, b".")
            f, g = (given["a"] - 3) ** 2 + (given["b"] - 3) ** 2 + 1, given["a"] * given["b"]
            if kind == "iterative":
                lagging = [end + (now - end) * 0.5 ** request["iterations"] for now, end in zip(lagging, (f, g))]
                reply["residual"] = abs(lagging[0] - f) + abs(lagging[1] - g)
                f, g = lagging
            f, g = f + 0.3 * (given.get("g", g) - g), g + 0.3 * (given.get("f", f) - f)
            print(json.dumps({"outputs": {"f": f, "g": g}, **reply}), flush=True)
        """;

    /// <summary>A program that uses files starts anew for each design, which awk does quickly.</summary>
    private const string Deck =
        """BEGIN { printf "." >> "LOG"; printf "f=%.17g g=%.17g\n", (a - 3)^2 + (b - 3)^2 + 1, a * b }""";

    /// <summary>The interpreter itself. A version manager's wrapper on the path takes far longer to start.</summary>
    private static readonly Lazy<string> Python = new(() =>
    {
        using var asked = new Spawned("python3", ["-c", "import sys; print(sys.executable)"]);
        return asked.Finish().Out.Trim();
    });

    private readonly Scratch folder = new();
    private readonly string log;
    private readonly string page;

    public MethodByModelTests()
    {
        Assert.SkipWhen(Launch.Find("python3", "") is null || Launch.Find("awk", "") is null, "python3 or awk is missing.");
        (log, page) = (folder.Write("calls", ""), folder.Write("page.html", ""));
        folder.Write("m.py", Script.Replace("LOG", log, StringComparison.Ordinal));
        folder.Write("m.awk", Deck.Replace("LOG", log, StringComparison.Ordinal));
    }

    public static MatrixTheoryData<string, string> Cases =>
        new(MethodTable.Names.Except(["levenberg-marquardt"]), ["formulas", "lines", "files", "loop", "iterative"]);

    private long Calls => new FileInfo(log).Length;

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_optimum_is_priced_reported_and_journalled_or_the_method_is_refused(string method, string kind)
    {
        var isBlend = method == "mixture";
        string[] command = ["run", Study(kind, isBlend), "--method", method, "--json", "--report", page];

        var first = Tool.Run(command);

        if (method == "one-shot" && kind != "iterative")
        {
            Assert.Equal((2, 0), (first.Exit, Calls));
            Assert.Contains("needs an iterative model", first.Error);
            return;
        }

        Assert.True(first.Exit == 0, first.Error);
        Assert.Equal("optimal", first.Text("status"));
        Assert.Equal(3, first.Number("objective"), 1e-4);
        Assert.Equal(isBlend ? -2 : -1, first.Number($"constraints/{(isBlend ? "cap" : "part.cap")}/price"), 0.01);
        Assert.Contains("Optimal", File.ReadAllText(page));
        if (kind is "lines" or "files")
        {
            var (calls, again) = (Calls, Tool.Run([.. command, "--jobs", "3"]));

            // One design is run again, to check the journal.
            Assert.Equal((calls + 1, $"{first["leeway"]}"), (Calls, $"{again["leeway"]}"));
        }
    }

    [Theory]
    [InlineData("", "optimal", "part.cap")]
    [InlineData("solve.one-shot.check = false", "feasible", "")]
    public void A_sweep_marches_once_to_each_point_of_an_iterative_model(string setting, string status, string binding)
    {
        var study = Study("iterative", isBlend: false, setting);

        var sweep = Tool.Run("sweep", study, "--over", "most=4,4.1", "--json");

        Assert.Equal([status, status], sweep.Texts("status"));
        Assert.Equal([binding, binding], sweep.Texts("binding"));
        Assert.Equal(1, sweep.Number("points/1/started_from"));
        Assert.InRange(sweep.Number("points/1/evaluations"), 1, 1.5 * sweep.Number("points/0/evaluations"));
    }

    [Fact]
    public void A_mixture_across_subsystems_is_refused_with_the_reason()
    {
        var printed = Tool.RunText(
            "run", "variables.p = 0.7\nmixtures.blend = ['p', 'part.q']\nsubsystems.part.variables.q = 0.3");

        Assert.Equal(2, printed.Exit);
        Assert.Contains("must be in one subsystem", printed.Error);
    }

    private static string Models(string kind)
    {
        var command = kind == "files"
            ? "'awk', '-v', 'a={{a}}', '-v', 'b={{b}}', '-f', 'm.awk'"
            : $"'{Python.Value}', '-S', 'm.py', '{kind}'";
        string Program(string name, string more, string input = "") => $$"""
            [subsystems.part.models.{{name}}]
            command = [{{command}}]
            inputs = { a = "a", b = "b"{{input}} }
            {{more}}

            """;
        const string Lines = "outputs = ['f', 'g']\n", Looped = Lines + "keep_alive = true\njournal = false";
        return kind switch
        {
            "formulas" => "",
            "lines" => Program("m", Lines + "keep_alive = true"),
            "files" => Program("m", "files = ['m.awk']\noutputs = { f.pattern = 'f={number}', g.pattern = 'g={number}' }"),
            "loop" => Program("m", Looped, ", g = 'n.g'") + Program("n", Looped, ", f = 'm.f'"),
            _ => Program("m", Lines + "iterative = true\ntolerance = 1e-9"),
        };
    }

    private string Study(string kind, bool isBlend, string setting = "")
    {
        var (cost, product) = kind == "formulas" ? ("(a - 3)^2 + (b - 3)^2 + 1", "a * b") : ("m.f", "m.g");
        var design = isBlend
            ? """
                variables = { p = 0.2, q = 0.3, r = 0.5 }
                mixtures.blend = ["p", "q", "r"]
                define = { a = "5 * p", b = "5 * q" }
                constraints.cap = "5 * p + 5 * q <= most"
                [subsystems.part]
                """
            : $$"""
                variables.a = { start = 1, min = 0.1, max = 10 }
                [subsystems.part]
                variables.b = { start = 1.5, min = 0.1, max = 10 }
                constraints.cap = "{{product}} <= most"
                """;
        return folder.Write("study.toml", $"""
            minimize = "part.cost"
            parameters.most = 4
            {setting}
            {design}
            define.cost = "{cost}"
            {Models(kind)}
            """);
    }
}
