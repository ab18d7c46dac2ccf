using static System.FormattableString;

namespace Leeway.Tests.Methods.Multilevel;

/// <summary>Families of problems with subsystems.</summary>
internal static class Hierarchies
{
    public static SolveOptions LevelByLevel { get; } = new() { Method = "multilevel", Depth = Depth.None };

    public static SolveOptions AllInOne { get; } = new() { Method = "sqp", Depth = Depth.None };

    public static SolveOptions With(MultilevelOptions settings, int jobs = 1) =>
        LevelByLevel with { Multilevel = settings, Jobs = jobs };

    /// <summary>
    /// A cantilever of box sections, counted from the tip, with a seeded load, limit and start. With groups, a middle level
    /// shares volume and sag among its segments. If coupled, the top reads the segments' own stiffness, and each carries its
    /// neighbour.
    /// </summary>
    public static Problem Cantilever(int seed, int segments, int groups = 0, bool isCoupled = false)
    {
        var (random, top) = (new Random(seed), new Problem());
        double Near(double value) => seed == 0 ? value : value * Math.Exp(random.NextDouble() - 0.5);
        var (load, length) = (Near(5e4), 500.0 / segments);
        var (volumes, sags) = (new List<string>(), new List<string>());
        foreach (var members in Enumerable.Range(1, segments).Chunk(groups == 0 ? segments : (segments + groups - 1) / groups))
        {
            var parent = groups == 0 ? top : top.Subsystem($"g{members[0]}");
            foreach (var k in members)
            {
                parent.Variable($"A{k}", Near(140), 4, 900);
                parent.Variable($"I{k}", Near(45000), 60, 1.7e6);
                var moment = Invariant($"{load * k * length}") + (isCoupled && k > members[0] ? $" + 15000 * s{k - 1}.area" : "");
                Box(parent.Subsystem($"s{k}"), k, load, moment, Near);
            }

            var volume = Invariant($"{length} * ({string.Join(" + ", members.Select(k => $"A{k}"))})");
            var sag = string.Join(" + ", members.Select(k =>
                Invariant(
                    $"{load * Math.Pow(length, 3) * ((3 * k * (k - 1)) + 1) / 21e6} / ")
                    + (isCoupled ? $"s{k}.inertia" : $"I{k}")));
            if (groups > 0)
            {
                top.Variable($"V{members[0]}", Near(140 * length * members.Length), 100, 3e5);
                top.Variable($"D{members[0]}", Near(3), 1e-3, 30);
                parent.Require("volume", $"{volume} == V{members[0]}");
                parent.Require("sag", $"{sag} == D{members[0]}");
            }

            volumes.Add(groups == 0 ? volume : $"V{members[0]}");
            sags.Add(groups == 0 ? sag : $"D{members[0]}");
        }

        top.Minimize(string.Join(" + ", volumes));
        top.Require("sag", Invariant($"{string.Join(" + ", sags)} <= {Near(4)}"));
        return top;
    }

    /// <summary>
    /// The report's simulator: a seeded convex problem, feasible at 0, in a tree of any depth. Each node has a cost that the top
    /// reads, and constraints that read its ancestors and, if coupled, any other node.
    /// </summary>
    public static Problem Convex(int seed, bool isCoupled)
    {
        var (random, top) = (new Random(seed), new Problem());
        List<(Problem Node, string Prefix)> nodes = [(top, "")];
        for (var k = random.Next(2, 7); k > 0; k--)
        {
            var (parent, prefix) = nodes[random.Next(2) * random.Next(nodes.Count)];
            nodes.Add((parent.Subsystem($"n{k}"), $"{prefix}n{k}."));
        }

        string Number(double size) => Invariant($"({size * ((2 * random.NextDouble()) - 1):F3})");
        string Name(int node) => $"{nodes[node].Prefix}v{node}[{random.Next(1, 3)}]";
        foreach (var (k, (node, prefix)) in nodes.Index())
        {
            node.VariableArray($"v{k}", [1 + random.NextDouble(), -1 - random.NextDouble()], -5, 5);
            int[] seen = [.. Enumerable.Range(0, nodes.Count)
                .Where(other => isCoupled || prefix.StartsWith(nodes[other].Prefix, StringComparison.Ordinal))];
            string Other() => Name(seen[random.Next(seen.Length)]);
            node.Define(
                "cost", $"1 + (v{k}[1] - {Number(3)})^2 + (v{k}[2] + {Number(1)} * {Other()} - {Number(3)})^2 + 0.1 * v{k}[2]^2");
            node.Require("ball", $"v{k}[1]^2 + (v{k}[2] + {Number(1)} * {Other()})^2 <= 3 + {Number(2)}");
            node.Require("plane", $"{Number(1)} * v{k}[1] + {Number(1)} * v{k}[2] + {Number(1)} * {Other()} <= 0.5");
        }

        top.Minimize(string.Join(" + ", nodes.Select(node => node.Prefix + "cost")));
        return top;
    }

    private static void Box(Problem segment, int k, double load, string moment, Func<double, double> near)
    {
        segment.Variable("b", near(20), 4, 40);
        segment.Variable("h", near(50), 8, 120);
        segment.Variable("flange", near(1), 0.15, 3);
        segment.Variable("web", near(1), 0.15, 3);
        segment.Define("area", "2 * b * flange + 2 * h * web");
        segment.Define("inertia", "b * flange * h^2 / 2 + web * h^3 / 6");
        segment.Define("stress", $"({moment}) * h / (2 * inertia)");
        segment.Require("area", $"area == A{k}");

        // Written as a ratio, the match is not recognised, and a coupling through it gets an assumed value of its own.
        segment.Require("inertia", k % 2 == 0 ? $"inertia == I{k}" : $"inertia / I{k} == 1");
        segment.Require("strength", "stress <= 2e4");
        segment.Require("flange", "stress <= 3.6 * 7e6 * (flange / b)^2");
        segment.Require("web", "stress <= 21.6 * 7e6 * (web / h)^2");
        segment.Require("shear", Invariant($"{load} / (2 * h * web) <= 4.8 * 7e6 * (web / h)^2"));
    }
}
