using Leeway.Evaluation;
using Leeway.Optimality;
using static System.FormattableString;

namespace Leeway.Analysis.Ranges;

/// <summary>Says in words what the analysis left out or could not show.</summary>
internal sealed class LeewayNotes(Optimum optimum, Labels labels)
{
    /// <summary>A loss less than this many times the noise gives ends that are off by a tenth or more.</summary>
    private const double LeastSignal = 20;

    /// <summary>A gain smaller than this share of the loss changes no range by enough to mention.</summary>
    private const double NotableGain = 0.01;

    /// <summary>More names than this would not fit on a line.</summary>
    private const int MostNames = 5;

    private readonly List<string> notes = [];

    public IReadOnlyList<string> All => [.. notes.Distinct()];

    public void Add(string note) => notes.Add(note);

    public void NoLoss() => notes.Add(optimum.Problem.HasObjective
        ? "The best objective is 0, so a percentage of it allows nothing. Give the loss in the objective's units. " +
          "Until then, ranges show only the constraints and bounds, and there are no readjusted ranges and no box."
        : "There is no objective, so only constraints and bounds end the ranges.");

    public void Stopped(StopReason reason)
    {
        var cause = reason switch
        {
            StopReason.Budget => "The evaluations ran out",
            StopReason.Cancelled => "The run was cancelled",
            _ => "The model stopped answering",
        };
        notes.Add($"{cause} before the leeway was finished. What is missing was not verified.");
    }

    public void TooLarge(string what, int most, int size) =>
        notes.Add(Invariant($"{what} for up to {most} variables, and this problem has {size}."));

    public void TooCostly(int most, int moves) => notes.Add(
        Invariant($"Without exact derivatives, ridges are found for up to {most} free directions. ") +
        Invariant($"This optimum has {moves}, which would take at least {moves * (moves - 1) / 2} more evaluations."));

    public void CheckNoise(double loss)
    {
        if (optimum.Derivatives.Noise[0] is var noise && loss < LeastSignal * noise)
        {
            notes.Add(Invariant($"The loss, {loss:G3}, is close to the objective's noise, {noise:G2}, so the ranges are rough."));
        }
    }

    public void CheckPredictions(QuadraticModel model)
    {
        var unpredicted = Enumerable.Range(0, optimum.Problem.Size).Where(j => model.Predicted(j) is null)
            .ToLookup(j => double.IsFinite(model.Curvature.ObjectiveDiagonal[j]));
        if (unpredicted.Contains(true))
        {
            notes.Add($"The quadratic model sets no limit on {Names(unpredicted[true])}: it sees no upward curvature there.");
        }

        if (unpredicted.Contains(false))
        {
            notes.Add($"No finite curvature was found for {Names(unpredicted[false])}, so nothing is predicted there.");
        }
    }

    /// <param name="alone">The end of a variable's range alone, to one side.</param>
    public void CheckMixtures(Func<int, int, RayEnd?> alone)
    {
        if (optimum.Problem.Domain is not { Members.Count: > 0 } domain)
        {
            return;
        }

        notes.Add("When a fraction moves alone, the others of its mixture are rescaled to keep the sum" +
            (domain.Rules.Any(rule => rule is { IsEquality: true, IsSum: false }) ? " and the rules." : "."));
        bool IsAtEdge(RayEnd? end) => end is { Sample.T: 0, Obstacle: var obstacle }
            && domain.Rules.Any(rule => rule.IsSum && obstacle == new Obstacle(Limit.Constraint, rule.Row));
        var blocked = domain.Members.Where(j => IsAtEdge(alone(j, -1)) || IsAtEdge(alone(j, 1))).ToList();
        var resting = domain.Members.Where(j => optimum.AtBound[j] != 0 && optimum.Point.X[j] is > 0 and < 1).ToList();
        if (blocked.Count > 0 && resting.Count > 0)
        {
            notes.Add($"That would push {Names(resting)} past a bound, which leaves no room to one side for {Names(blocked)}. " +
                "The readjusted ranges do not have this limit.");
        }
    }

    public void CheckRidges(PredictedRidge[]? ridges)
    {
        if (ridges is null or [])
        {
            notes.Add(ridges is null
                ? "There are no ridges, because the curvature at the optimum could not be found."
                : "There are no ridges: no move is left that keeps every active constraint and bound.");
            return;
        }

        if (ridges.Count(ridge => ridge is { IsFlat: true, Curvature: 0 }) is > 0 and var flat)
        {
            notes.Add((flat == 1 ? "One ridge is" : Invariant($"{flat} ridges are")) +
                " flat: no curvature stands out from rounding and noise, so the step gives only a direction.");
        }

        if (ridges[0].Curvature < 0)
        {
            notes.Add("The objective curves down along the first ridge, so a better design may lie that way.");
        }
    }

    public void CheckRidgeCount(int verified, int found)
    {
        if (verified < found)
        {
            notes.Add(Invariant($"Only the {verified} least sensitive of the {found} ridges are verified."));
        }
    }

    public void CheckSearches(IReadOnlyList<EndSearch> searches, double? loss)
    {
        if (searches.Any(search => search.End is null))
        {
            notes.Add("The search for an end gave up while every design was still acceptable; that end is missing.");
        }

        // Missing a constraint within its tolerance buys a gain that is not real.
        var bought = optimum.Multipliers.Select((price, row) => row == 0 ? 0 : Math.Abs(price) * optimum.Tolerances[row]).Sum();
        var doubt = optimum.Accuracy + bought + (SecondDifference.NoiseGain * optimum.Derivatives.Noise[0]);
        var gain = searches.Select(search => optimum.Point.Objective - search.Lowest).DefaultIfEmpty().Max();
        if (gain > doubt + (NotableGain * (loss ?? 0)))
        {
            notes.Add(Invariant($"A design within these ranges is better by {gain:G3}, so this is at best a local optimum."));
        }
    }

    public static string List(string[] names, int most) =>
        string.Join(", ", names.Take(most)) + (names.Length > most ? Invariant($" and {names.Length - most} more") : "");

    public string Names(IEnumerable<int> variables) => List([.. variables.Select(j => labels.Variables[j])], MostNames);
}
