using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Which depth was used, and what the next would add and cost. The last depth has nothing to offer.</summary>
internal static class DepthSection
{
    public static void Write(Screen screen, Result result)
    {
        var (used, next, adds) = result.Depth switch
        {
            Depth.None => ("none", "predict", "estimates the ranges, ridges and sensitivities"),
            Depth.Predict => ("predict", "verify", "checks these ranges on the real model"),
            Depth.Verify => ("verify", "full", "finds the box, and checks the readjusted ranges and tightened limits"),
            _ => ("full", null, ""),
        };
        var isBare = result is { Depth: Depth.None, Leeway.NextDepthEvaluations: > 0 };
        if ((result.Leeway.Alone.Count == 0 && !isBare) || result.Fit?.Confidence is not null)
        {
            return;
        }

        var cost = result.Leeway.NextDepthEvaluations is { } count
            ? $", for about {Figures.Count(count, "more evaluation")}"
            : "";
        var offer = next is null || (result.Leeway.Readjusted.Count == 0 && !isBare) ? "" : $" --depth {next} {adds}{cost}.";
        screen.BlankLine();
        screen.Paragraph($"The leeway was {(isBare ? "not analysed" : $"analysed to depth {used}")}.{offer}");
    }
}
