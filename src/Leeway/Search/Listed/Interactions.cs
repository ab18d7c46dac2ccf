using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>
/// A quadratic model of the objective in listed numbers, with a term for each pair. A sum of one term for each variable cannot
/// see a valley that runs across the lists, as that of a ratio or a frequency to be matched does.
/// </summary>
internal sealed class Interactions(ListedSpace space, Alternatives[] region, Surroundings around, SeparableRow[] rows,
    int[] moving)
{
    /// <summary>The pairs cost an evaluation each, which is 45 for this many variables.</summary>
    private const int MostVariables = 10;

    /// <summary>They are measured only if the separable objective has missed by more than this share of its changes.</summary>
    private const double LeastError = 0.1;

    /// <summary>
    /// Every combination of a box around the centre is predicted. It holds about this many, within this radius.
    /// </summary>
    private const double MostPredicted = 60_000, MostRadius = 4;

    private readonly SeparableRow objective = SeparableRow.Tangent(space, around, 0);
    private readonly Matrix products = new(moving.Length, moving.Length);

    /// <summary>The designs with two variables moved, from which the terms were found.</summary>
    public List<ListedDesign> Corners { get; } = [];

    public static bool Suit(ListedSpace space, Alternatives[] region, ListedDesign centre) =>
        space.Continuous.Length == 0 && centre.IsFeasible && region.Count(IsMovingNumber) is > 1 and <= MostVariables;

    /// <summary>Null if the objective is near enough to separable.</summary>
    public static Interactions? Measure(ListedSpace space, Alternatives[] region, Surroundings around, SeparableRow[] rows)
    {
        if (rows[0].Error <= LeastError)
        {
            return null;
        }

        var found = new Interactions(
            space, region, around, rows,
            Vectors.Where(region.Length, k => IsMovingNumber(region[k]) && around.Samples[k].Length > 0));
        found.MeasurePairs();
        return found;
    }

    /// <summary>The untried combinations that are predicted to be feasible and to beat a design, best first.</summary>
    public IEnumerable<double[]> Promising(ListedDesign leader)
    {
        var radius = (int)Math.Clamp((Math.Pow(MostPredicted, 1.0 / moving.Length) - 1) / 2, 1, MostRadius);
        IEnumerable<(double[] Positions, double Value)> box = [(around.Centre.Positions, 0)];
        foreach (var (a, k) in moving.Index())
        {
            var steps = Enumerable.Range(-radius, (2 * radius) + 1).Select(step => around.Centre.Positions[k] + step)
                .Where(region[k].Contains).Select(position => (position, Term: objective.Term(k, position))).ToList();
            box = from partial in box
                  let pull = Enumerable.Range(0, a).Sum(b => products[a, b] * Offset(moving[b], partial.Positions[moving[b]]))
                  from step in steps
                  select ((double[])[.. partial.Positions[..k], step.position, .. partial.Positions[(k + 1)..]],
                      partial.Value + step.Term + (pull * Offset(k, step.position)));
        }

        var target = objective.Measured(leader);
        return box.Where(entry => entry.Value < target).OrderBy(entry => entry.Value).Select(entry => entry.Positions)
            .Where(positions => space.Known(positions) is null
                && Enumerable.Range(1, rows.Length - 1).All(row => Holds(row, positions)));
    }

    private static bool IsMovingNumber(Alternatives open) => open is { Variable: ListedNumber, Count: > 1 };

    private bool Holds(int row, double[] positions) =>
        rows[row].Constant + moving.Sum(k => rows[row].Term(k, positions[k])) is var value
        && (space.AtStart.IsEquality[row] ? Math.Abs(value) : value) <= around.Centre.Point.Allowed[row] / rows[row].Unit;

    private double Offset(int variable, double position) =>
        space.Variables[variable].Value(position, 0) - space.Variables[variable].Value(around.Centre.Positions[variable], 0);

    private void MeasurePairs()
    {
        double Sampled(int a) => around.Samples[moving[a]][0].Positions[moving[a]];
        var pairs = (from a in Enumerable.Range(0, moving.Length) from b in Enumerable.Range(0, a) select (a, b)).ToList();
        Corners.AddRange(space.Evaluate(pairs.Select(pair =>
            around.Samples[moving[pair.a]][0].With(moving[pair.b], Sampled(pair.b))), []));
        foreach (var ((a, b), corner) in pairs.Zip(Corners).Where(pair => !pair.Second.Point.Failed))
        {
            var excess =
                objective.Measured(corner) - objective.Term(moving[a], Sampled(a)) - objective.Term(moving[b], Sampled(b));
            products[a, b] = excess / (Offset(moving[a], Sampled(a)) * Offset(moving[b], Sampled(b)));
        }
    }
}
