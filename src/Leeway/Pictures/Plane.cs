namespace Leeway.Pictures;

/// <summary>A plane through a design: two variables move, and for a mixture a third makes up for them.</summary>
/// <param name="Centre">The design.</param>
/// <param name="Moving">The variables that move, the balance last.</param>
/// <param name="HasBalance">Whether there is one.</param>
internal sealed record Plane(double[] Centre, int[] Moving, bool HasBalance)
{
    /// <summary>The change of the design for a unit move along an axis.</summary>
    public double[] Direction(int axis)
    {
        var direction = new double[Centre.Length];
        direction[Moving[axis]] = 1;
        direction[Moving[^1]] -= HasBalance ? 1 : 0;
        return direction;
    }

    /// <summary>The design that has these values on the axes.</summary>
    public double[] At(params ReadOnlySpan<double> values)
    {
        var design = (double[])Centre.Clone();
        for (var axis = 0; axis < values.Length; axis++)
        {
            design[Moving[axis]] = values[axis];
            design[Moving[^1]] -= HasBalance ? values[axis] - Centre[Moving[axis]] : 0;
        }

        return design;
    }
}
