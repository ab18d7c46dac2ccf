using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Targeting;

/// <summary>Select mode, from as many guesses as it takes. If none will do, it ends on the best least-squares point.</summary>
internal sealed class SelectMode(
    NumericProblem problem, Point start, Scales scales, Weights weights, TargetingOptions options, TargetingHistory history)
{
    /// <summary>
    /// A missed window is aimed at in the middle, as in the report; then, if middles conflict, only just inside.
    /// </summary>
    private const double Middle = 0.5, JustInside = 0.016;

    /// <summary>
    /// A guess is followed while a few iterations remove this share of its miss; the last least squares goes further.
    /// </summary>
    private const double Worthwhile = 0.2, Thorough = 1e-6;

    /// <summary>
    /// Aiming at middles can be what holds the search back only if it ends within this many half-widths of them.
    /// </summary>
    private const double WithinReach = 10;

    /// <summary>Other guesses come in opposite pairs, first this many scales out and then ever further, up to a limit.</summary>
    private const double FirstSpread = 0.15, Widening = 2.5, MostSpread = 10;

    /// <summary>A guess at which the model fails is drawn again, up to this many times.</summary>
    private const int MostDraws = 8;

    private readonly List<(SelectIteration Iteration, int Guess)> followed = [];
    private readonly SeededGenerator random = new(1);
    private readonly double[] firstScales = scales.Values;
    private double[] offsets = [];

    /// <summary>The design that has come nearest to the requirements so far.</summary>
    public Point Nearest => followed.Count == 0 ? start : Best.Iteration.Nearest;

    private (SelectIteration Iteration, int Guess) Best => followed.MinBy(entry => entry.Iteration.Miss);

    /// <summary>Follows guesses until one meets the requirements. Gives null if none does.</summary>
    public ModeOutcome? TryGuesses()
    {
        for (var guess = 0; guess <= options.OtherGuesses; guess++)
        {
            if ((guess == 0 ? start : Draw(guess)) is not { } point)
            {
                continue;
            }

            history.Guess = guess + 1;
            var ending = Follow(point, Middle, Worthwhile);
            var last = followed[^1].Iteration;
            if ((ending ?? (IsHeldBack(last.Nearest) ? Follow(last.Nearest, JustInside, Worthwhile) : null)) is { } final)
            {
                return final;
            }
        }

        return null;
    }

    /// <summary>Makes the weighted squares of the misses least, from the nearest design that any guess led to.</summary>
    public ModeOutcome LeastSquares()
    {
        history.Guess = Best.Guess;
        return Follow(Nearest, 0, Thorough) ?? ModeOutcome.Settled;
    }

    private bool IsHeldBack(Point point) => weights.Targets(TargetingMode.Select)
        .Where(target => !target.IsEquality && target.Excess(point.Values) > 0).ToList() is { Count: > 0 } missed
        && missed.TrueForAll(target => target.Excess(point.Values) < WithinReach * target.HalfWidth);

    /// <summary>Gives how select mode has ended, or null if it should go on in another way.</summary>
    private ModeOutcome? Follow(Point point, double depth, double cut)
    {
        var iteration = new SelectIteration(problem, point, scales, weights, options, history);
        followed.Add((iteration, history.Guess));
        var limit = (options.SelectIterations - history.Iterations) ?? TargetingSearch.UsualIterations;
        var ending = iteration.Select(depth, cut, limit);
        return ending == ModeOutcome.Met || (ending == ModeOutcome.OutOfIterations && options.SelectIterations is not null)
            ? ending
            : null;
    }

    private Point? Draw(int guess)
    {
        var spread = Math.Min(MostSpread, FirstSpread * Math.Pow(Widening, (guess - 1) / 2));
        for (var draw = 0; draw < MostDraws; draw++)
        {
            offsets = draw == 0 && guess % 2 == 0
                ? Array.ConvertAll(offsets, offset => -offset)
                : Array.ConvertAll(firstScales, _ => random.Between(-1, 1));

            // A guess goes at most half way to a bound, where models are often at their worst.
            var reach = Vectors.Largest(offsets);
            var point = problem.Evaluate([.. start.X.Select((value, j) => value + (offsets[j] / reach * Math.Min(
                spread * firstScales[j], (offsets[j] > 0 ? problem.Upper[j] - value : value - problem.Lower[j]) / 2)))]);
            if (!point.Failed)
            {
                return point;
            }
        }

        return null;
    }
}
