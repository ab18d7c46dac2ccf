using static System.FormattableString;

namespace Leeway.Benchmarks;

/// <summary>
/// A cantilever of box sections with a limit on its sag: two variables at the top for each segment, and four in it.
/// </summary>
internal static class SegmentedBeam
{
    /// <param name="segments">How many subsystems there are.</param>
    /// <param name="section">Gives a model of each segment's section, in place of formulas.</param>
    /// <param name="weight">How hard each segment is loaded by its outer neighbour's area: a lateral coupling.</param>
    /// <param name="isReversed">Whether the top reads the segments' own stiffness: a reverse coupling.</param>
    /// <param name="isTwoWay">Whether each segment's depth is also tied to both its neighbours'.</param>
    public static Problem Of(
        int segments, Func<int, Model>? section = null, double weight = 0, bool isReversed = false, bool isTwoWay = false)
    {
        var top = new Problem();
        top.Parameter("n", segments);
        top.VariableArray("A", "n", "140", "4", "900");
        top.VariableArray("I", "n", "45833", "60", "1.7e6");
        top.Minimize("500 / n * sum(A[k] for k in 1..n)");
        var stiffness = isReversed ? "segment[k].flexibility" : "1 / I[k]";
        top.Require("sag", $"5e4 * (500 / n)^3 / 21e6 * sum((k^3 - (k - 1)^3) * {stiffness} for k in 1..n) <= 4");
        foreach (var (k, segment) in top.Subsystems("segment", "k in 1..n").Index())
        {
            segment.Variable("b", 20, 4, 40);
            segment.Variable("h", 50, 8, 120);
            segment.Variable("flange", 1, 0.15, 3);
            segment.Variable("web", 1, 0.15, 3);
            if (section?.Invoke(k) is { } model)
            {
                segment.Model("section", model, model.Inputs.ToDictionary(name => name));
            }

            segment.Define("area", "2 * b * flange + 2 * h * web");
            segment.Define("inertia", section is null ? "b * flange * h^2 / 2 + web * h^3 / 6" : "section.inertia");
            segment.Define("flexibility", "1 / inertia");
            var carried = weight > 0 && k > 0 ? Invariant($" + {weight} * segment[k - 1].flange * segment[k - 1].b") : "";
            segment.Define("stress", $"(5e4 * k * 500 / n{carried}) * h / (2 * inertia)");
            segment.Require("area", "area == A[k]");
            segment.Require("inertia", "inertia == I[k]");
            segment.Require("strength", "stress <= 2e4");
            segment.Require("flange", "stress <= 3.6 * 7e6 * (flange / b)^2");
            segment.Require("web", "stress <= 21.6 * 7e6 * (web / h)^2");
            segment.Require("shear", "5e4 / (2 * h * web) <= 4.8 * 7e6 * (web / h)^2");
            foreach (var other in isTwoWay ? ((int[])[k, k + 2]).Where(other => other >= 1 && other <= segments) : [])
            {
                segment.Require(Invariant($"step to {other}"), Invariant($"h <= segment[{other}].h + 4"));
            }
        }

        return top;
    }
}

/// <summary>A box section's second moment of area as a black box that takes its time.</summary>
internal sealed class SlowSection(Func<TimeSpan> delay) : Model
{
    private int calls;

    public int Calls => calls;

    public override IReadOnlyList<string> Inputs { get; } = ["b", "h", "flange", "web"];

    public override IReadOnlyList<string> Outputs { get; } = ["inertia"];

    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        Interlocked.Increment(ref calls);
        Thread.Sleep(delay());
        var (b, h, flange, web) = (inputs[0], inputs[1], inputs[2], inputs[3]);
        return ModelAnswer.Of([(b * flange * h * h / 2) + (web * h * h * h / 6)]);
    }
}
