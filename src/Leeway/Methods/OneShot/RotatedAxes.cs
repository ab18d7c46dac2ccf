using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>Rizk's rotated axes: the first cross the limits that bind, and the design steps along the others.</summary>
internal static class RotatedAxes
{
    /// <summary>A normal is a new direction if this share of it is: slopes from unconverged solutions are no better.</summary>
    public const double Independence = 1e-3;

    /// <summary>An axis that a limit has let go of starts with at most this many times the steps along the others.</summary>
    private const double Release = 4;

    /// <summary>
    /// A slope that lags keeps its sign past the minimum, and from three growths on eq. 9 widens each swing more than the turn
    /// narrows it. So after such a swing a step grows only once its sign has held this many times as long.
    /// </summary>
    private const double Patience = 1.6;

    /// <summary>A sign held for fewer updates needs no damping; one held for more was travelling, not swinging.</summary>
    private const int ShortSwing = 3, LongSwing = 40;

    /// <summary>The variables' own axes, of which one for each equality is taken to cross it.</summary>
    public static RotatedAxis[] First(int size, int equalities, Tuning tuning) =>
        [.. Matrix.Identity(size).RowList().Select(
            (unit, l) => new RotatedAxis(unit, l < equalities, tuning.FirstStep(l), 0, 0))];

    /// <summary>The longest of the last steps along the limits; where there are none, of those that would be taken.</summary>
    public static double Stride(RotatedAxis[] axes) =>
        axes.Where(axis => !axis.IsNormal).Max(axis => (double?)axis.Step) ?? axes.Min(axis => axis.Step);

    /// <summary>
    /// Eq. 12 and the Gram-Schmidt process after it: the normals come first, and each old axis keeps what is left of its
    /// direction, and its step. An axis that has too little left becomes a normal.
    /// </summary>
    public static RotatedAxis[] Rotate(RotatedAxis[] axes, IEnumerable<double[]> normals)
    {
        var basis = Orthonormal(normals);
        var (crossing, stride) = (new Queue<double[]>(basis), Stride(axes));
        var rotated = new RotatedAxis[axes.Length];
        foreach (var (l, axis) in axes.Index().OrderBy(pair => pair.Item.IsNormal))
        {
            // Of L orthonormal vectors, one has at least 1 / √L of any direction that is still missing.
            rotated[l] = Extend(basis, axis.Direction, 0.5 / Math.Sqrt(axes.Length)) is not { } direction
                ? new(crossing.Dequeue(), true, axis.Step * (axis.IsNormal ? 1 : 0.5), 0, 0)
                : axis.IsNormal ? new(direction, false, Math.Min(axis.Step, Release * stride), 0, 0)
                : axis with { Direction = direction };
        }

        return rotated;
    }

    /// <summary>Turns the nearest of the axes along the limits into this direction, and the others out of it.</summary>
    public static RotatedAxis[] Turn(RotatedAxis[] axes, double[] direction)
    {
        var along = Vectors.Where(axes.Length, l => !axes[l].IsNormal);
        var nearest = along.MaxBy(l => Math.Abs(Vectors.Dot(axes[l].Direction, direction)));
        int[] order = [nearest, .. along.Where(l => l != nearest)];
        var directions = Tangents(
            axes.Where(axis => axis.IsNormal).Select(axis => axis.Direction),
            order.Select(l => l == nearest ? direction : axes[l].Direction),
            axes.Length);
        var (turned, stride) = ((RotatedAxis[])axes.Clone(), Stride(axes));
        foreach (var (l, unit) in order.Zip(directions))
        {
            turned[l] = new(unit, false, stride, 0, 0);
        }

        return turned;
    }

    /// <summary>The directions at right angles to some normals that are nearest to the old ones, in their order.</summary>
    public static double[][] Tangents(IEnumerable<double[]> normals, IEnumerable<double[]> old, int size)
    {
        var basis = Orthonormal(normals);
        return [.. old.Concat(Matrix.Identity(size).RowList().AsEnumerable().Reverse())
            .Select(direction => Extend(basis, direction, 0.5 / Math.Sqrt(size))).OfType<double[]>()];
    }

    /// <summary>Eq. 8 and 9: each step goes downhill, and grows while its sign holds and shrinks when that changes.</summary>
    public static RotatedAxis[] Step(RotatedAxis[] axes, double[] gradient, Tuning tuning) => [.. axes.Select((axis, l) =>
    {
        if (axis.IsNormal)
        {
            return axis;
        }

        var sign = -Math.Sign(Vectors.Dot(gradient, axis.Direction));
        var holds = sign != 0 && sign == axis.Sign;
        var factor = !holds ? (axis.Sign == 0 ? 1 : tuning.Options.Shrinkage)
            : tuning.Options.Damping && axis.Streak < Patience * axis.LastStreak ? 1
            : tuning.Options.Growth;
        return axis with
        {
            Step = Math.Min(Math.Max(factor * axis.Step, tuning.LeastStep), tuning.MaxStep(l)),
            Sign = sign,
            Streak = holds ? axis.Streak + 1 : 0,
            LastStreak = holds ? axis.LastStreak : axis.Streak < ShortSwing ? 0 : Math.Min(axis.Streak, LongSwing),
        };
    })];

    /// <summary>The last steps together, in the variables' own axes.</summary>
    public static double[] Sum(RotatedAxis[] axes) =>
        axes.Aggregate(new double[axes.Length], (sum, axis) => Vectors.Step(sum, axis.Sign * axis.Step, axis.Direction));

    private static List<double[]> Orthonormal(IEnumerable<double[]> vectors)
    {
        var basis = new List<double[]>();
        foreach (var vector in vectors)
        {
            Extend(basis, vector, Independence);
        }

        return basis;
    }

    /// <summary>Adds what is new in a vector to the basis, if that is more than this share of it.</summary>
    private static double[]? Extend(List<double[]> basis, double[] vector, double least)
    {
        var rest = (double[])vector.Clone();
        basis.ForEach(known => Vectors.AddScaled(rest, -Vectors.Dot(rest, known), known));
        var length = Vectors.Norm(rest);
        if (!(length > least * Vectors.Norm(vector)))
        {
            return null;
        }

        Vectors.Scale(rest, 1 / length);
        basis.Add(rest);
        return rest;
    }
}
