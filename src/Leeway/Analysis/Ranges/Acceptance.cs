using Leeway.Evaluation;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>What stops a move. <paramref name="Row"/> matters only for a constraint.</summary>
internal readonly record struct Obstacle(Limit Limit, int Row = 0);

/// <summary>One side of one row that an acceptable design stays behind: <c>Sign · value ≤ Ceiling</c>.</summary>
internal readonly record struct Wall(int Row, int Sign, double Ceiling, double Noise)
{
    public Obstacle Obstacle => new(Row == 0 ? Limit.Loss : Limit.Constraint, Row);

    /// <summary>How far a point is through the wall; negative while there is room.</summary>
    public double Overshoot(Point point) => (Sign * point.Values[Row]) - Ceiling;
}

/// <summary>
/// Which designs are acceptable: those within the loss that meet every constraint. A constraint's tolerance is there
/// to absorb error, so it is not handed out as leeway: a wall stands at the limit itself, and gives way only as far
/// as rounding, noise and the optimum's own miss require.
/// </summary>
internal sealed class Acceptance
{
    /// <summary>The default tolerance is 1e-6 of a constraint's scale, and ends are found to 1e-8 of it.</summary>
    private const double ToleranceShare = 0.01;

    /// <summary>Noise rarely exceeds three times its likely size.</summary>
    private const double NoiseMargin = 3;

    public Acceptance(Optimum optimum, double? loss)
    {
        (Optimum, Loss) = (optimum, loss);
        var noise = optimum.Derivatives.Noise;
        List<Wall> walls = loss is { } allowed ? [new(0, 1, optimum.Point.Objective + allowed, noise[0])] : [];
        for (var row = 1; row < optimum.Problem.Rows; row++)
        {
            var miss = optimum.Problem.Excess(optimum.Point, row);
            var ceiling = IsActive(row) ? Math.Max(miss, Math.Min(optimum.Tolerances[row], miss + Give(row))) : miss;
            walls.Add(new(row, 1, ceiling, noise[row]));
            if (optimum.Problem.IsEquality[row])
            {
                walls.Add(new(row, -1, ceiling, noise[row]));
            }
        }

        Walls = walls;
    }

    public Optimum Optimum { get; }

    /// <summary>How much of the objective may be lost; null if the objective is not judged.</summary>
    public double? Loss { get; }

    public IReadOnlyList<Wall> Walls { get; }

    public bool IsActive(int row) => Optimum.IsActive[row] || Optimum.Problem.IsEquality[row];

    /// <summary>How closely a row can be put on its limit.</summary>
    public double Give(int row) => Math.Max(ToleranceShare * Optimum.Tolerances[row], NoiseMargin * Optimum.Derivatives.Noise[row]);
}
