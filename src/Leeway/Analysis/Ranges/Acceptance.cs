using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>What stops a move. <paramref name="Row"/> matters only for a constraint.</summary>
internal readonly record struct Obstacle(Limit Limit, int Row = 0);

/// <summary>The furthest acceptable design that was found with the other variables readjusted, and what stops it.</summary>
internal sealed record ProfileEnd(Point Point, Obstacle Obstacle)
{
    /// <summary>
    /// Whether the model failed just beyond it, although no search has shown that readjusting cannot avoid that.
    /// </summary>
    public bool IsAtFailure { get; init; }

    /// <summary>Whether a search converged on it, and a restart neither passed it nor converged again.</summary>
    public bool IsUnconfirmed { get; init; }
}

/// <summary>One side of one row that an acceptable design meets: <c>Sign · value ≤ Ceiling</c>.</summary>
internal readonly record struct Criterion(int Row, int Sign, double Ceiling, double Noise)
{
    public Obstacle Obstacle => new(Row == 0 ? Limit.Loss : Limit.Constraint, Row);

    /// <summary>By how much a point breaks it; negative while there is room.</summary>
    public double Excess(Point point) => (Sign * point.Values[Row]) - Ceiling;
}

/// <summary>
/// Which designs are acceptable: those within the loss that meet every constraint. A constraint's tolerance is there
/// to absorb error, so it is not handed out as leeway: a criterion is the limit itself, relaxed only as far
/// as rounding, noise and the optimum's own miss require.
/// </summary>
internal sealed class Acceptance
{
    /// <summary>The default tolerance is 1e-6 of a constraint's scale, and ends are found to 1e-8 of it.</summary>
    private const double ToleranceShare = 0.01;

    /// <summary>An error rarely exceeds three times its likely size.</summary>
    public const double NoiseMargin = 3;

    public Acceptance(Optimum optimum, double? loss)
    {
        (Optimum, Loss) = (optimum, loss);
        var noise = optimum.Derivatives.Noise;
        List<Criterion> criteria = loss is { } allowed ? [new(0, 1, optimum.Point.Objective + allowed, noise[0])] : [];
        for (var row = 1; row < optimum.Problem.Rows; row++)
        {
            var miss = optimum.Problem.Excess(optimum.Point, row);
            var ceiling = IsActive(row) ? Math.Max(miss, Math.Min(optimum.Tolerances[row], miss + Resolution(row))) : miss;
            criteria.Add(new(row, 1, ceiling, noise[row]));
            if (optimum.Problem.IsEquality[row])
            {
                criteria.Add(new(row, -1, ceiling, noise[row]));
            }
        }

        Criteria = criteria;
    }

    public Optimum Optimum { get; }

    /// <summary>How much of the objective may be lost; null if the objective is not judged.</summary>
    public double? Loss { get; }

    public IReadOnlyList<Criterion> Criteria { get; }

    public bool IsActive(int row) => Optimum.IsActive[row] || Optimum.Problem.IsEquality[row];

    /// <summary>How closely a row can be put on its limit.</summary>
    public double Resolution(int row) =>
        Math.Max(ToleranceShare * Optimum.Tolerances[row], NoiseMargin * Optimum.Derivatives.Noise[row]);
}
