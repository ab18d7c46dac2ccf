using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Pictures;

/// <summary>Chooses which variables to picture, and how much of each, from the ranges in a result.</summary>
internal sealed class PlotWindows(DesignSpace space, Point centre, Optimum? optimum, Result result)
{
    /// <summary>A picture reaches this many times as far as the range that it shows.</summary>
    private const double Margin = 1.5;

    /// <summary>
    /// A plane holds the other variables, so its acceptable region seldom reaches more than this many ranges alone.
    /// </summary>
    private const double InPlane = 2;

    /// <summary>Three rows of small charts.</summary>
    private const int MostSlices = 9;

    /// <summary>More maps than this must be asked for.</summary>
    private const int MostMixtures = 3;

    private readonly List<int[]> mixtures = [.. space.Evaluator.Problem.Mixtures.Select(mixture =>
        mixture.Fractions.Select(column => space.Free.Positions[column]).Where(j => j >= 0).ToArray())];

    public string NameOf(int j) => Stated(j).Name;

    public bool IsFraction(int j) => Stated(j).IsFraction;

    /// <summary>The variables to which the objective is most sensitive for their size, in the order stated.</summary>
    public IEnumerable<int> Slices() =>
        Enumerable.Range(0, space.Size).OrderBy(j => (Alone(j) ?? double.PositiveInfinity) / Size(j)).Take(MostSlices).Order();

    /// <summary>
    /// The three largest fractions of each mixture, and the pair that carries most of the least sensitive ridge.
    /// </summary>
    public IEnumerable<int[]> Maps()
    {
        foreach (var mixture in mixtures.Where(mixture => mixture.Length >= 3).Take(MostMixtures))
        {
            yield return [.. mixture.OrderByDescending(j => centre.X[j]).Take(3).Order()];
        }

        int[] pair =
            [.. Enumerable.Range(0, space.Size).Where(j => !Stated(j).IsFraction).OrderByDescending(Interest).Take(2).Order()];
        if (pair.Length == 2)
        {
            yield return pair;
        }
    }

    public (double Low, double High) SliceWindow(int j) => Window(j, Margin * (Alone(j) ?? Readjusted(j) ?? Size(j)));

    public (double Low, double High) MapWindow(int j)
    {
        var near = Largest(
            Alone(j), result.Leeway.Box.GetValueOrDefault(NameOf(j)) is { LowUnlimited: false, HighUnlimited: false } box
            ? Math.Max(centre.X[j] - box.Low, box.High - centre.X[j])
            : null);
        var far = space.Size > 2 && !Stated(j).IsFraction && InPlane * near < Readjusted(j) ? InPlane * near : Readjusted(j);
        return Window(j, Margin * (Largest(near, far) ?? Size(j)));
    }

    private static double? Largest(params double?[] distances) => distances.Where(distance => distance > 0).Max();

    private Variable Stated(int j) => space.Evaluator.Problem.Variables[space.Free.Columns[j]];

    private (double Low, double High) Window(int j, double reach)
    {
        // Narrower than this, rounding would show in the picture.
        reach = Math.Max(reach, 1e-9 * Math.Abs(centre.X[j]));
        return (Math.Max(space.Lower[j], centre.X[j] - reach), Math.Min(space.Upper[j], centre.X[j] + reach));
    }

    /// <summary>Without a ridge, the room alone; without that, how far the search moved it.</summary>
    private double Interest(int j) => result.Leeway.Ridges is [var ridge, ..]
        ? Math.Abs(ridge.Step.GetValueOrDefault(NameOf(j))) / (Alone(j) ?? Size(j))
        : result.Leeway.Alone.GetValueOrDefault(NameOf(j)) is { Low.Value: { } low, High.Value: { } high }
            ? (high - low) / Size(j)
        : Math.Abs(centre.X[j] - Stated(j).Start) / Size(j);

    /// <summary>For want of a range: the way from the start, or the value itself.</summary>
    private double Size(int j) =>
        Largest(Math.Abs(centre.X[j] - Stated(j).Start), Math.Abs(centre.X[j]) / 2, optimum?.Scales[j] / 2) ?? 1;

    private double? Alone(int j) => Reach(j, result.Leeway.Alone.GetValueOrDefault(NameOf(j)), withPrediction: true);

    private double? Readjusted(int j) => Reach(j, result.Leeway.Readjusted.GetValueOrDefault(NameOf(j)), withPrediction: false);

    private double? Reach(int j, VariableRange? range, bool withPrediction)
    {
        var verified = Largest(centre.X[j] - range?.Low?.Value, range?.High?.Value - centre.X[j]);
        var isOpen = range?.Low?.Value is null || range.High?.Value is null;

        // A prediction from next to no curvature is far too wide to frame a picture.
        var isPlausible = withPrediction && (range?.Predicted < InPlane * verified || range?.Predicted < Size(j));
        return isOpen || isPlausible ? Largest(verified, range?.Predicted) : verified;
    }
}
