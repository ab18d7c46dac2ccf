namespace Leeway.Cli.Summary;

/// <summary>Which variables move along a ridge, and how far the real model lets them.</summary>
internal static class RidgeSummary
{
    public const string Correction = "They follow the binding constraints, and need a correction back onto any that curve.";

    /// <summary>A part of a step this much smaller than the largest is rounding error.</summary>
    private const double Negligible = 1e-6;

    /// <summary>The variables that move, in the order stated. A weight is a change against its variable's own size.</summary>
    public static List<(string Name, double Change, double Weight)> Moves(Result result, Ridge ridge)
    {
        var moves = ridge.Step.Where(part => Math.Abs(part.Value) > 0)
            .Select(part => (Name: part.Key, Change: part.Value, Weight: Weight(part.Key, Math.Abs(part.Value)))).ToList();
        var largest = moves.Select(move => move.Weight).DefaultIfEmpty().Max();
        return moves.FindAll(move => move.Weight >= Negligible * largest);

        double Weight(string name, double change) => change / (change + Math.Abs(result.Variables.GetValueOrDefault(name))
            + (result.Leeway.Alone.GetValueOrDefault(name)?.Predicted ?? 0));
    }

    /// <summary>A multiple of a ridge's step, as "80%" or "3 times".</summary>
    public static string Amount(double times) => times < 2 ? $"{Wording.Rough(100 * times)}%" : $"{Wording.Rough(times)} times";
}
