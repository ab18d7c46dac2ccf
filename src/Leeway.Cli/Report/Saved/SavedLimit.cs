using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report.Saved;

/// <summary>A constraint, or a bound that the design rests on. An absent end is infinite.</summary>
internal sealed record SavedLimit(
    string Name, double Value, double Min, double Max, bool IsMet, bool IsActive, double? Price, Node Tightening)
{
    /// <summary>A price is a slope, so it is put into words for a small change.</summary>
    private const double SampleShare = 0.01;

    /// <summary>The end that the value is nearest to.</summary>
    public double Limit => Max - Value < Value - Min || double.IsInfinity(Min) ? Max : Min;

    /// <summary>How far the value is inside its limits; negative outside.</summary>
    public double Room => Math.Min(Value - Min, Max - Value);

    /// <summary>The room as a share of the limit or the value, whichever is larger.</summary>
    public double Margin => IsMet && IsActive ? 0 : Room / Math.Max(Math.Abs(Limit), Math.Abs(Value));

    /// <summary>Whether <see cref="Worth"/> is for a percentage, which a limit of 0 does not have.</summary>
    public bool IsByShare => Limit != 0;

    /// <summary>The change of the objective for a limit that is 1% higher, or else a unit higher.</summary>
    public double Worth => (Price ?? 0) * (IsByShare ? SampleShare * Math.Abs(Limit) : 1);

    public string Rule => Min == Max ? $"= {Figures.Of(Min)}"
        : double.IsInfinity(Min) ? $"≤ {Figures.Of(Max)}"
        : double.IsInfinity(Max) ? $"≥ {Figures.Of(Min)}"
        : $"{Figures.Of(Min)} to {Figures.Of(Max)}";

    /// <summary>The broken ones first, then those that bind, dearest first, then the rest by their margins.</summary>
    public static List<SavedLimit> All(SavedResult result)
    {
        var tightening = result["leeway"]["tightening"];
        var constraints = result["constraints"].Members.Select(pair => new SavedLimit(
            pair.Key, pair.Value["value"].Number ?? double.NaN, pair.Value["min"].Number ?? double.NegativeInfinity,
            pair.Value["max"].Number ?? double.PositiveInfinity, pair.Value["met"].Flag, pair.Value["active"].Flag,
            pair.Value["price"].Number,
            tightening["constraints"][pair.Key]));
        var bounds = result["bounds"].Members.Select(pair =>
        {
            var (side, value) = (pair.Value["side"].Text, result["variables"][pair.Key].Number ?? double.NaN);
            return new SavedLimit(
                $"{pair.Key} ({side})", value, side == "max" ? double.NegativeInfinity : value,
                side == "min" ? double.PositiveInfinity : value,
                IsMet: true, IsActive: true, pair.Value["price"].Number, tightening["bounds"][pair.Key]);
        });
        return [.. constraints.Concat(bounds).OrderBy(
            limit => (limit.IsMet, !limit.IsActive, limit.Worth == 0, !limit.IsByShare, -Math.Abs(limit.Worth), limit.Margin))];
    }
}
