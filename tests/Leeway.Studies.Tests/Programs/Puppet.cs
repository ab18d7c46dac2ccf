using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json;
using static System.FormattableString;

namespace Leeway.Studies.Tests.Programs;

/// <summary>
/// Lets this assembly play an external program, so that the tests need only the SDK: <c>puppet PART</c> on its command line.
/// The model is y = (x - 3)^2 + 1, and each request is noted in a file named after the process.
/// </summary>
internal static class Puppet
{
    public static string[] Command { get; } =
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(Puppet).Assembly.Location, "puppet"];

    [ModuleInitializer]
    internal static void TakeOver()
    {
        if (Environment.GetCommandLineArgs() is [_, "puppet", var part, .. var rest])
        {
            Play(part, rest);
            Environment.Exit(0);
        }
    }

    private static void Play(string part, string[] rest)
    {
        switch (part)
        {
            case "deaf":
                Console.WriteLine(rest[0]);
                break;
            case "sleep":
                Thread.Sleep(TimeSpan.FromMinutes(2));
                break;
            case "hang":
                File.WriteAllText("pid", Invariant($"{Process.Start(Command[0], [.. Command[1..], "sleep"]).Id}"));
                File.Move("pid", "grandchild");
                Play("sleep", rest);
                break;
            case "deck":
                var x = double.Parse(File.ReadAllText("in.dat").AsSpan(2, 8), CultureInfo.InvariantCulture);
                File.WriteAllText("out.csv", Invariant($"step,y\n1,99\n2,{Square(x)}\n"));
                Console.WriteLine($"EXTRA {File.ReadAllText("data/extra.txt")} TYPED {Console.ReadLine()} ARGUMENT {rest[0]}");
                break;
            case "act":
                Array.ForEach([.. rest.SkipLast(1).Chunk(2)], step => Act(step[0], step[1] + "\n"));
                break;
            default:
                Serve(part, rest);
                break;
        }
    }

    /// <summary>Sends text to a stream, or to a file, which is added to if its name is followed by a plus.</summary>
    private static void Act(string target, string text)
    {
        Action<string> send = target switch
        {
            "print" => Console.Write,
            "complain" => Console.Error.Write,
            "copy" => name => File.Copy(name.TrimEnd(), "out"),
            "exit" => status => Environment.Exit(int.Parse(status, CultureInfo.InvariantCulture)),
            [.. var name, '+'] => more => File.AppendAllText(name, more),
            _ => all => File.WriteAllText(target, all),
        };
        send(text);
    }

    private static double Square(double x) => (x - 3) * (x - 3) + 1;

    private static void Serve(string part, string[] rest)
    {
        var state = 0.0;
        while (Console.ReadLine() is { } line)
        {
            var request = JsonElement.Parse(line);
            var x = request.GetProperty("inputs").GetProperty("x").GetDouble();
            File.AppendAllText(Invariant($"calls-{Environment.ProcessId}.txt"), Invariant($"{x}\n"));
            Misbehave(part, x, rest);
            var y = Square(x) + (File.Exists("offset") ? 1 : 0) + (part == "noisy" ? 1e-9 * Environment.ProcessId : 0);
            state = y + (state - y) * Math.Pow(0.5, request.TryGetProperty("iterations", out var count) ? count.GetInt32() : 0);
            Console.WriteLine(part switch
            {
                "picky" when x > 5 => """{"error": "mesh failed"}""",
                "wordy" => $$"""{"outputs": {"y": 1}, "mesh": "{{new string('#', 17 << 20)}}"}""",
                "slopes" => Invariant($$"""{"outputs": {"y": {{y}} }, "derivatives": {"y": {"x": {{2 * (x - 3)}} } } }"""),
                "relax" => Invariant($$"""{"outputs": {"y": {{state}} }, "residual": {{state - y}} }"""),
                _ => Invariant($$"""{"outputs": {"y": {{y}}, "twice": {{2 * y}} } }"""),
            });
            if (part == "once")
            {
                return;
            }
        }
    }

    private static void Misbehave(string part, double x, string[] rest)
    {
        if (part == "fragile" && x > 5)
        {
            Console.Error.WriteLine("the matrix is singular");
            Environment.Exit(3);
        }
        else if (part == "faulty" && !(rest is [_, "far"] && x > 1.02))
        {
            Console.Error.WriteLine(rest[0]);
            Environment.Exit(1);
        }
        else if (part == "gated" && x > 5)
        {
            SpinWait.SpinUntil(() => { Thread.Sleep(50); return File.Exists("go"); }, TimeSpan.FromMinutes(2));
        }
        else if (part == "flood")
        {
            var block = new string('#', 1 << 20);
            for (var k = 0; k < 20; k++)
            {
                Console.Out.Write("{" + block);
                Console.Error.Write(block);
            }

            Console.WriteLine();
        }
        else if (part == "chatty")
        {
            Console.WriteLine("""{"iteration": 1, "error": 0.5}""");
            File.AppendAllText(rest[0]["log=".Length..], "called\n");
        }
    }
}
