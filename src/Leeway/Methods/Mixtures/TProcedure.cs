using Leeway.Numerics;

namespace Leeway.Methods.Mixtures;

/// <summary>
/// Eq. 14 to 18: the best line in the half plane that the gradient U and the earlier steps V′ span. Each t gives a line, whose
/// peak is I*(t), and I*(t) is maximised as the lines are. The variable is the angle whose sine is t, because a narrow ridge
/// crowds the useful t against 1.
/// </summary>
internal static class TProcedure
{
    /// <summary>The search ends when this share of the gain remains: each further t costs a whole line.</summary>
    private const double Share = 0.1;

    private const int Rounds = 3;

    /// <summary>A first line that gains this share of what was expected shows that its t is right.</summary>
    private const double Confirmed = 0.5;

    /// <summary>
    /// The second t turns by at least this share of the angle that is left to a right angle, and at most by half.
    /// </summary>
    private const double LeastTurn = 0.05;

    /// <param name="from">The base point.</param>
    /// <param name="memory">The earlier steps.</param>
    /// <param name="uphill">The step along the gradient at which its line is expected to peak.</param>
    /// <param name="aim">The step that the earlier ones suggest, which gives V′ and the first t, and its gain.</param>
    /// <param name="steepest">The line for t = 0, if it has been searched.</param>
    public static Line Search(
        BasePoint from, StepMemory memory, double[] uphill, (double[] Step, double Gain) aim, Line? steepest)
    {
        var first = Line.Search(from, aim.Step);
        var u = Scaled.By(1 / Vectors.Norm(uphill), uphill);
        var along = Vectors.Dot(aim.Step, u);
        var v = Vectors.Step(aim.Step, -along, u);
        var (across, angle) = (Vectors.Norm(v), Math.Atan2(Vectors.Norm(v), along));
        List<Line> lines = steepest is null ? [first] : [first, steepest];
        if (first.Height >= Confirmed * aim.Gain || !(across > RowSpace.Dependence * along && angle < Math.PI / 2))
        {
            return lines.MaxBy(line => line.Height)!;
        }

        Vectors.Scale(v, 1 / across);
        var search = new PeakSearch(Height, -Math.PI / 2, Math.PI / 2) { Share = Share, Negligible = from.Negligible };
        search.Add(angle, first.Height);
        if (steepest is not null)
        {
            search.Add(0, steepest.Height);
        }

        // Turning by this much shifts the end of the step as far as the gradient's line is long, which is the ridge's width.
        var turn = ((Math.PI / 2) - angle) * Math.Clamp(Vectors.Norm(uphill) / across / ((Math.PI / 2) - angle), LeastTurn, 0.5);
        search.Try(angle - turn);
        search.Try(search.Best.X == angle - turn ? Math.Max(angle - (3 * turn), -Math.PI / 4) : angle + turn);
        search.Run(Rounds);
        return lines.MaxBy(line => line.Height)!;

        double Height(double turned)
        {
            var direction = from.Domain.Slide(from.Point.X, Vectors.Step(Scaled.By(Math.Cos(turned), u), Math.Sin(turned), v));
            var best = lines.MaxBy(line => line.Height)!;
            var step = best.Distance > 0 && best != steepest
                ? Scaled.By(best.Distance, direction)
                : memory.Along(from, direction);
            lines.Add(Line.Search(from, step));
            return lines[^1].Height;
        }
    }
}
