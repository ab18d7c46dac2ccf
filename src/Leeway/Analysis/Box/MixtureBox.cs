using Leeway.Analysis.Ranges;
using Leeway.Evaluation;
using Leeway.Numerics;
using static System.FormattableString;

namespace Leeway.Analysis.Box;

/// <summary>
/// The box for a problem with mixtures. Fractions cannot all stray freely, so, as in a recipe, one in each mixture is the balance
/// that makes up the rest, and one more follows each equality rule. The box is over the other variables.
/// </summary>
internal sealed class MixtureBox(KnownRanges ranges, Domain domain, SolveOptions options, Labels labels, LeewayNotes notes)
{
    /// <summary>The box and how it was checked; null if there is none, and a note says why.</summary>
    public (IReadOnlyDictionary<string, BoxRange> Box, BoxCheck Check)? Find(Surrogate? surrogate)
    {
        var whole = ranges.Context.Optimum;
        var elimination = new Elimination(
            domain, whole.Problem.Size, j => IsSet(j) ? -1 : Elimination.Clearance(whole.Problem, whole.Point.X, j));
        if (elimination.Independent.Length == 0)
        {
            notes.Add("There is no box: the rules leave the mixture no freedom.");
            return null;
        }

        var problem = new ReducedMixtureProblem(whole, domain, elimination);
        var (own, ownLabels) = (elimination.Independent, problem.Own(labels));
        var context = ranges.Context with
        {
            Acceptance = new(problem.Optimum, ranges.Context.Acceptance.Loss),
            Units = problem.Own(ranges.Context.Units),
        };
        var ownRanges = new KnownRanges(
            context,
            problem.Own(ranges.AloneUnits),
            (k, sign) => ranges.End(own[k], sign) is { } end ? end with { Point = problem.Own(end.Point) } : null,
            (k, sign) => ranges.Alone(own[k], sign) is { Sample.Point: { } point } end
                ? end with { Sample = end.Sample with { Point = problem.Own(point) } } : null);
        var dependent = elimination.Dependent.Select(j => labels.Variables[j]).ToHashSet();
        var ownOptions = options with
        {
            BoxWeights = options.BoxWeights.Where(pair => !dependent.Contains(pair.Key)).ToDictionary(),
            BoxTolerances = options.BoxTolerances.Where(pair => !dependent.Contains(pair.Key)).ToDictionary(),
        };
        var ownNotes = new LeewayNotes(problem.Optimum, ownLabels);
        var found = new ToleranceBox(ownRanges, ownOptions, new(ownLabels), ownNotes)
            .Find(surrogate is null ? null : problem.Own(surrogate));
        var balances = found is var (box, _) ? elimination.Dependent.Select(j => Describe(problem, j, box)) : [];
        foreach (var note in ownNotes.All.Concat(balances))
        {
            notes.Add(note);
        }

        return found;
    }

    /// <summary>A fraction for which the user set a weight or a tolerance is the balance only if no other can be.</summary>
    private bool IsSet(int j) => options.BoxWeights.ContainsKey(labels.Variables[j])
        || options.BoxTolerances.ContainsKey(labels.Variables[j]);

    private string Describe(ReducedMixtureProblem problem, int variable, IReadOnlyDictionary<string, BoxRange> box)
    {
        var sides = problem.Own(labels.Variables).Select(name => box[name]).ToList();
        var extent = new Hyperbox([.. sides.Select(side => side.Low)], [.. sides.Select(side => side.High)]);
        var (centre, half) = (problem.Whole(extent.Centre)[variable],
            Vectors.Dot(Array.ConvertAll(problem.SlopesOf(variable), Math.Abs), extent.HalfWidths));
        return Invariant($"{labels.Variables[variable]} has no side in the box: it makes up the mixture, ") +
            Invariant($"and so lies between {centre - half:0.#####} and {centre + half:0.#####}.") +
            (IsSet(variable) ? " Its weight or tolerance was not used." : "");
    }
}
