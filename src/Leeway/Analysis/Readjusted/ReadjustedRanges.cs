using Leeway.Analysis.Ranges;
using Leeway.Numerics;

namespace Leeway.Analysis.Readjusted;

/// <summary>
/// How far each variable can go while the others are re-optimised. In statistics this is the profile-likelihood interval
/// (Venzon and Moolgavkar, Applied Statistics 37, 1988), which MINUIT's MINOS finds (James and Roos, 1975).
/// </summary>
internal sealed class ReadjustedRanges
{
    /// <summary>A part of a ridge below this share of its largest, in normalised units, is rounding error.</summary>
    private const double Negligible = 1e-7;

    /// <summary>An infinite slope predicts no distance at all, so a unit is at least this share of a typical size.</summary>
    private const double LeastUnit = 1e-6;

    private readonly PredictedRidge[] ridges;
    private readonly Dictionary<(int Variable, int Sign), ProfileEnd> known = [];
    private readonly Dictionary<(int Variable, int Sign), ProfileTarget> targets = [];

    /// <param name="acceptance">What is acceptable.</param>
    /// <param name="model">The quadratic model, if there is one.</param>
    /// <param name="ridges">Its ridges; null if they were not found.</param>
    /// <param name="alone">The end of a variable's range alone, to one side.</param>
    public ReadjustedRanges(
        Acceptance acceptance, QuadraticModel? model, PredictedRidge[]? ridges, Func<int, int, RayEnd?> alone)
    {
        Alone = alone;
        var scales = acceptance.Optimum.Scales;
        this.ridges = ridges ?? [];
        Predicted = model is null || ridges is null ? new double?[scales.Length] : Predict(ridges, model.Units);
        AloneUnits = [.. scales.Select((scale, j) => Math.Clamp(model?.Units[j] ?? scale, LeastUnit * scale, scale))];
        double[] units = [.. scales.Select((scale, j) =>
            Math.Clamp(Predicted[j] ?? (ridges is null ? 0 : scale), AloneUnits[j], scale))];
        Context = new(acceptance, units, RangeAccuracy.For(acceptance.Optimum.Problem));
        Searches = new(Context);
    }

    /// <summary>
    /// The half-width of the ellipsoid that the ridges span, which is <c>√(2 loss H⁻¹ⱼⱼ)</c> without constraints. Null if
    /// the variable moves along a flat ridge.
    /// </summary>
    public double?[] Predicted { get; }

    /// <summary>For each variable, about how far it can go alone.</summary>
    public double[] AloneUnits { get; }

    public Func<int, int, RayEnd?> Alone { get; }

    public ProfileContext Context { get; }

    public ProfileSearches Searches { get; }

    /// <summary>How many ends need a search.</summary>
    public int SearchCount => Sides.Count(side => !IsSettledAlone(Alone(side.Variable, side.Sign)));

    private IEnumerable<(int Variable, int Sign)> Sides =>
        Enumerable.Range(0, Predicted.Length).SelectMany(j => new[] { (j, -1), (j, 1) });

    /// <summary>Null if the end was not verified.</summary>
    public ProfileEnd? End(int variable, int sign) =>
        known.GetValueOrDefault((variable, sign))
            ?? (targets.TryGetValue((variable, sign), out var target) ? Searches[target] : null);

    /// <summary>The searches that are needed. An end that readjusting cannot improve is taken from the range alone.</summary>
    public List<ProfileTarget> Plan()
    {
        var (optimum, wanted) = (Context.Optimum, new List<ProfileTarget>());
        foreach (var (j, sign) in Sides)
        {
            var end = Alone(j, sign);
            var point = end?.Sample.Point ?? optimum.Point;
            if (end is not null && IsSettledAlone(end))
            {
                known[(j, sign)] = new(point, end.Obstacle);
                continue;
            }

            wanted.Add(targets[(j, sign)] = new()
            {
                Variable = j,
                Sign = sign,
                Origin = optimum.Point.X[j],
                Unit = Context.Units[j],
                Horizon = Context.Accuracy.Horizon * optimum.Scales[j],
                Guess = Guess(j, sign) ?? point.X,
                Known = point,
            });
        }

        return wanted;
    }

    private static double?[] Predict(PredictedRidge[] ridges, double[] units)
    {
        var squares = new double[units.Length];
        foreach (var (step, _, isFlat) in ridges)
        {
            var largest = step.Select((move, j) => Math.Abs(move) / units[j]).Max();
            for (var j = 0; j < units.Length; j++)
            {
                var moves = Math.Abs(step[j]) / units[j] > Negligible * largest;
                squares[j] += !moves ? 0 : isFlat ? double.PositiveInfinity : step[j] * step[j];
            }
        }

        return Array.ConvertAll(squares, square => double.IsFinite(square) ? Math.Sqrt(square) : (double?)null);
    }

    private bool IsSettledAlone(RayEnd? end) =>
        end is not null && (end.Obstacle.Limit is Limit.Bound or Limit.None || Predicted.Length == 1);

    /// <summary>The point of the ellipsoid at which a variable is greatest or least, but no more than a unit away.</summary>
    private double[]? Guess(int variable, int sign)
    {
        if (Predicted[variable] is not (> 0 and var distance))
        {
            return null;
        }

        var (origin, move) = (Context.Optimum.Point.X, new double[Predicted.Length]);
        foreach (var ridge in ridges.Where(ridge => !ridge.IsFlat))
        {
            Vectors.AddScaled(move, sign * ridge.Step[variable] / distance, ridge.Step);
        }

        return Vectors.Step(origin, 1 / Math.Max(1, Context.Distance(origin, Vectors.Step(origin, 1, move))), move);
    }
}
