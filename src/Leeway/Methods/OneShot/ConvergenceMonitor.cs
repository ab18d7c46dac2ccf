namespace Leeway.Methods.OneShot;

/// <summary>Tells from the recent iterates whether a run has converged, is diverging, or oscillates without decay.</summary>
internal sealed class ConvergenceMonitor(OneShotState state, Tuning tuning)
{
    /// <summary>More updates than a step keeps its sign for while it swings about a minimum.</summary>
    public const int Quiet = 15;

    /// <summary>In this many updates, about four time constants, swings that are going to die have plainly shrunk.</summary>
    private const int Window = 40;

    /// <summary>Swings that keep this share of their length from one window to the next are not dying.</summary>
    private const double Undamped = 0.9;

    /// <summary>A design that gets this share of the length of its path from where it was is travelling, not swinging.</summary>
    private const double Headway = 0.25;

    /// <summary>
    /// Steps that grow cannot raise the residual this many times over in this many updates; a diverging solver does.
    /// </summary>
    private const double Blowup = 1e3;
    private const int BlowupUpdates = 10;

    /// <summary>
    /// A residual within this many tolerances of the design, as a share of its peak, is what the steps themselves cause.
    /// </summary>
    private const double Stir = 2;

    private List<MainIterate> Recent => state.RecentIterates;

    /// <summary>Whether the residual has risen at every recent update, and far.</summary>
    public bool IsDiverging =>
        Recent.Count > BlowupUpdates && Recent[^1].Residual > Blowup * Recent[^(BlowupUpdates + 1)].Residual
        && Enumerable.Range(1, BlowupUpdates).All(k => Recent[^k].Residual > Recent[^(k + 1)].Residual)
        && Recent[^1].Residual > Blowup * Recent[0].Residual && Recent[0].Residual > 0;

    /// <summary>Whether a window has just ended in which the design swung about as widely as in the one before.</summary>
    public bool IsOscillating => Recent.Count >= 2 * Window && Recent.Count % Window == 0 && Path(0) > Undamped * Path(Window)
        && Path(0) > Window * tuning.LeastStep * 3 * Math.Sqrt(state.Design.Length)
        && state.Distance(Recent[^1].Design, Recent[^Window].Design) < Headway * Path(0);

    /// <summary>Whether the design has stayed within this distance of where it is for a whole window.</summary>
    public bool HasStayedWithin(double distance) =>
        Recent.Count >= Window && Recent[^Window..].TrueForAll(moment => state.Distance(moment.Design, state.Design) <= distance);

    /// <summary>
    /// Whether the design has come to rest: it has stayed within the tolerance, every step has turned back meanwhile, and the
    /// solutions have run long enough for their slopes to be as good as that tolerance.
    /// </summary>
    public bool IsAtRest(double scaledResidual) => Recent.Count >= Quiet
        && Recent[^Quiet..].TrueForAll(moment => state.Distance(moment.Design, state.Design) <= tuning.Tolerance)
        && Array.TrueForAll(state.Axes, axis => axis.Streak < Quiet)
        && state.Iterations - state.StartedAt >= state.TimeConstant * Math.Log(1 / Math.Min(tuning.Tolerance, 0.01))
        && scaledResidual <= Math.Max(1, Stir * tuning.Tolerance * state.Peak);

    /// <summary>
    /// Whether a window has just ended in which a row was missed by more at every update: its slope has the wrong sign.
    /// </summary>
    public bool IsViolationGrowing(int row) => Recent.Count >= Window
        && Enumerable.Range(1, Window - 1).All(k => Math.Abs(Recent[^k].Values[row]) > Math.Abs(Recent[^(k + 1)].Values[row]));

    private double Path(int ago) =>
        Enumerable.Range(ago + 1, Window - 1).Sum(k => state.Distance(Recent[^k].Design, Recent[^(k + 1)].Design));
}
