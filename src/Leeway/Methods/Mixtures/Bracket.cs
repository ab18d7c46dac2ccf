namespace Leeway.Methods.Mixtures;

/// <summary>
/// Section 5 of the report as it stands there: three points of which the middle one is the highest, narrowed by the parabola
/// through them and by the midpoint rule. A failure has the height minus infinity.
/// </summary>
internal sealed class Bracket(
    Func<double, double> height, (double X, double Y) left, (double X, double Y) best, (double X, double Y) right)
{
    /// <summary>The report's accuracy in λ. It serves for t too, for which the report gives none.</summary>
    public const double Accuracy = 1e-3;

    /// <summary>The report's: the midpoint is tried if it is this share of the width from the best point and vertex.</summary>
    private const double Apart = 0.2;

    /// <summary>The report's N is not given. This many rounds close in on a kink to a millionth of the bracket.</summary>
    private const int MostRounds = 20;

    /// <summary>A vertex nearer to the best point than this share of the wider side would leave that side as it is.</summary>
    private const double LeastStep = 0.02;

    private double Width => right.X - left.X;

    /// <summary>Steps 1 to 10, until both ends are within <see cref="Accuracy"/> and this height of the best point.</summary>
    public (double X, double Y) Narrow(double tolerance)
    {
        bool IsNarrow() =>
            Math.Max(best.X - left.X, right.X - best.X) <= Accuracy && best.Y - Math.Min(left.Y, right.Y) <= tolerance;
        for (var round = 0; round < MostRounds && !IsNarrow(); round++)
        {
            var middle = (left.X + right.X) / 2;
            if (Math.Abs(middle - Vertex()) >= Apart * Width && Math.Abs(middle - best.X) >= Apart * Width)
            {
                Try(middle);
            }

            if (!IsNarrow())
            {
                Try(Vertex());
            }
        }

        return best;
    }

    /// <summary>The parabola's peak; or the middle of the wider side, if the points are level or one has failed.</summary>
    private double Vertex()
    {
        var (back, ahead) = (best.X - left.X, right.X - best.X);
        var (rise, fall, wider) = ((best.Y - left.Y) * ahead, (best.Y - right.Y) * back, ahead >= back ? ahead : -back);
        var step = ((rise * ahead) - (fall * back)) / (2 * (rise + fall));
        var least = LeastStep * wider;
        return best.X + (!double.IsFinite(step) ? wider / 2 : Math.Abs(step) < Math.Abs(least) ? least : step);
    }

    /// <summary>Keeps the highest of the four points, and its neighbours.</summary>
    private void Try(double x)
    {
        var trial = (X: x, Y: height(x));
        (left, best, right) = (trial.Y > best.Y, x > best.X) switch
        {
            (true, true) => (best, trial, right),
            (true, false) => (left, trial, best),
            (false, true) => (left, best, trial),
            (false, false) => (trial, best, right),
        };
    }
}
