using Leeway.Analysis.Ranges;
using Leeway.Numerics;

namespace Leeway.Analysis.Readjusted;

/// <summary>How far each variable can go while the others are re-optimised.</summary>
internal sealed class ReadjustedRanges
{
    /// <summary>A part of a ridge below this share of its largest, in normalised units, is rounding error.</summary>
    private const double Negligible = 1e-7;

    /// <summary>An infinite slope predicts no distance at all, so a unit is at least this share of a typical size.</summary>
    private const double LeastUnit = 1e-6;

    private readonly PredictedRidge[] ridges;
    private readonly Dictionary<(int Variable, int Sign), Furthest> known = [];
    private readonly Dictionary<(int Variable, int Sign), Aim> aims = [];

    /// <param name="acceptance">What is acceptable.</param>
    /// <param name="model">The quadratic model, if there is one.</param>
    /// <param name="ridges">Its ridges; null if they were not found.</param>
    /// <param name="alone">The end of a variable's range alone, to one side.</param>
    public ReadjustedRanges(
        Acceptance acceptance, QuadraticModel? model, PredictedRidge[]? ridges, Func<int, int, End?> alone)
    {
        Alone = alone;
        var scales = acceptance.Optimum.Scales;
        this.ridges = ridges ?? [];
        Predicted = model is null || ridges is null ? new double?[scales.Length] : Predict(ridges, model.Units);
        AloneUnits = [.. scales.Select((scale, j) => Math.Clamp(model?.Units[j] ?? scale, LeastUnit * scale, scale))];
        double[] units = [.. scales.Select((scale, j) =>
            Math.Clamp(Predicted[j] ?? (ridges is null ? 0 : scale), AloneUnits[j], scale))];
        Setting = new(acceptance, units, Thoroughness.For(acceptance.Optimum.Problem));
        Pushes = new(Setting);
    }

    /// <summary>
    /// The half-width of the ellipsoid that the ridges span, which is <c>√(2 loss H⁻¹ⱼⱼ)</c> without constraints. Null if
    /// the variable moves along a flat ridge.
    /// </summary>
    public double?[] Predicted { get; }

    /// <summary>For each variable, about how far it can go alone.</summary>
    public double[] AloneUnits { get; }

    public Func<int, int, End?> Alone { get; }

    public Setting Setting { get; }

    public Pushes Pushes { get; }

    /// <summary>How many ends need a search.</summary>
    public int SearchCount => Sides.Count(side => !IsSettledAlone(Alone(side.Variable, side.Sign)));

    private IEnumerable<(int Variable, int Sign)> Sides =>
        Enumerable.Range(0, Predicted.Length).SelectMany(j => new[] { (j, -1), (j, 1) });

    /// <summary>Null if the end was not verified.</summary>
    public Furthest? End(int variable, int sign) =>
        known.GetValueOrDefault((variable, sign)) ?? (aims.TryGetValue((variable, sign), out var aim) ? Pushes[aim] : null);

    /// <summary>The searches that are needed. An end that readjusting cannot improve is taken from the range alone.</summary>
    public List<Aim> Plan()
    {
        var (optimum, wanted) = (Setting.Optimum, new List<Aim>());
        foreach (var (j, sign) in Sides)
        {
            var end = Alone(j, sign);
            var point = end?.Sample.Point ?? optimum.Point;
            if (end is not null && IsSettledAlone(end))
            {
                known[(j, sign)] = new(point, end.Obstacle);
                continue;
            }

            wanted.Add(aims[(j, sign)] = new()
            {
                Variable = j,
                Sign = sign,
                Origin = optimum.Point.X[j],
                Unit = Setting.Units[j],
                Horizon = Setting.Care.Horizon * optimum.Scales[j],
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

    private bool IsSettledAlone(End? end) =>
        end is not null && (end.Obstacle.Limit is Limit.Bound or Limit.None || Predicted.Length == 1);

    /// <summary>The point of the ellipsoid at which a variable is greatest or least, but no more than a unit away.</summary>
    private double[]? Guess(int variable, int sign)
    {
        if (Predicted[variable] is not (> 0 and var distance))
        {
            return null;
        }

        var (origin, move) = (Setting.Optimum.Point.X, new double[Predicted.Length]);
        foreach (var ridge in ridges.Where(ridge => !ridge.IsFlat))
        {
            Vectors.AddScaled(move, sign * ridge.Step[variable] / distance, ridge.Step);
        }

        return Vectors.Step(origin, 1 / Math.Max(1, Setting.Distance(origin, Vectors.Step(origin, 1, move))), move);
    }
}
