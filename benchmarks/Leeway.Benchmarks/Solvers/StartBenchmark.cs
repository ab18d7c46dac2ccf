namespace Leeway.Benchmarks.Solvers;

/// <summary>
/// The installed tool, found on the path, as a whole process on the README's example. Run it in the repository.
/// </summary>
internal sealed class StartBenchmark : IBenchmark
{
    public string Name => "start";

    public void Run(TextWriter output)
    {
        output.WriteLine("| Process | Seconds |\n|---|--:|");
        Row("`leeway run examples/hot-water-tank.toml`", () => Peer.Run("leeway", "run", "examples/hot-water-tank.toml"));
        Row("Python, importing `scipy.optimize`", () => Peer.Run(Peer.Interpreter, "-c", "import scipy.optimize"));

        void Row(string name, Func<string?> run) =>
            output.WriteLine($"| {name} | {(run() is null ? "not installed" : Timing.Round(Timing.Of(() => run())))} |");
    }
}
