using Leeway.Evaluation;

namespace Leeway.Methods;

/// <summary>Recognises an objective that falls without limit, by comparison with the start of the search.</summary>
internal sealed class Runaway(Linearisation start)
{
    /// <summary>No design lies this many scales from its start, or gains this many times its first variation.</summary>
    private const double Far = 1e20, Deep = 1e9;

    /// <summary>A fall this deep is a pole, wherever it is.</summary>
    private const double Bottomless = 1e60;

    public bool IsAt(Linearisation local)
    {
        var fall = (start.Point.Objective - local.Point.Objective) / Math.Max(Math.Abs(start.Point.Objective), start.Steepness);
        return double.IsFinite(fall) ? fall > Bottomless || (fall > Deep && IsFar(local)) : fall > 0 && IsFar(local);
    }

    /// <summary>Whether some variable has gone so far that following it further is pointless.</summary>
    public bool IsFar(Linearisation local) => start.StepTo(local.Point.X).Where((step, j) =>
        Math.Abs(step) > Far && double.IsInfinity(step > 0 ? start.Problem.Upper[j] : start.Problem.Lower[j])).Any();
}
