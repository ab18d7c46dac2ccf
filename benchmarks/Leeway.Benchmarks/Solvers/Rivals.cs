using System.Globalization;
using static System.FormattableString;

namespace Leeway.Benchmarks.Solvers;

/// <summary>One problem compiled for the peers, in a folder that lasts until it is disposed.</summary>
internal sealed class Rivals : IDisposable
{
    /// <summary>A peer has solved a problem if its objective is within this share of ours and misses no row by more.</summary>
    private const double Accuracy = 1e-6;

    /// <summary>Where solve.c stops Ipopt. A tighter tolerance would only take longer.</summary>
    private const double MostSeconds = 60;

    private static readonly string[] Tolerances = ["1e-4", "1e-6", "1e-8", "1e-10", "1e-12"];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-peers");
    private readonly string size;

    public Rivals(Case problem)
    {
        size = Invariant($"{problem.Problem.Variables.Count}");
        var source = problem.IsSized ? Shipped($"{problem.Name}.c") : Here("problem.c");
        if (!problem.IsSized)
        {
            File.WriteAllText(source, CSource.Of(problem.Problem));
        }

        string[] common = ["-O2", "-march=native", "-I", Shipped(""), source, Shipped("model.c")];
        Peer.Run("cc", [.. common, "-shared", "-fPIC", "-o", Here("model.so"), "-lm"]);
        Peer.Run("cc", [.. common, Shipped("solve.c"), "-o", Here("solve"), "-lnlopt", "-lipopt", "-lm"]);
    }

    /// <summary>The peer's time at the loosest tolerance that solves the problem; or why there is none.</summary>
    public (double? Seconds, string Why) Time(string peer, double best)
    {
        foreach (var tolerance in Tolerances)
        {
            var printed = peer == "SciPy"
                ? Peer.Python(Path.Combine("Solvers", "slsqp.py"), Here("model.so"), size, tolerance)
                : Peer.Run(Here("solve"), peer == "Ipopt" ? "ipopt" : "nlopt", size, tolerance);
            if (printed?.Split(' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray()
                is not [var seconds, var objective, var violation])
            {
                return (null, "not installed");
            }

            if (Math.Abs(objective - best) <= Accuracy * Math.Max(Math.Abs(best), 1e-2) && violation <= Accuracy)
            {
                return (seconds, "");
            }

            if (seconds >= MostSeconds)
            {
                return (null, Invariant($"not solved in {MostSeconds} s"));
            }
        }

        return (null, "not solved");
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static string Shipped(string name) => Peer.PathOf(Path.Combine("Solvers", name));

    private string Here(string name) => Path.Combine(folder.FullName, name);
}
