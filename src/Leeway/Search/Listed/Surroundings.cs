namespace Leeway.Search.Listed;

/// <summary>What was measured around a design.</summary>
/// <param name="Centre">That design.</param>
/// <param name="Samples">For each listed variable, designs that differ from the centre in it alone, and did not fail.</param>
/// <param name="Slopes">Each row's slopes by the continuous variables.</param>
/// <param name="Units">
/// For each continuous variable, the length of a unit move. A move is counted in the logarithm if this is the variable's value.
/// </param>
internal sealed record Surroundings(ListedDesign Centre, ListedDesign[][] Samples, double[][] Slopes,
    (double Length, bool IsLogarithmic)[] Units)
{
    /// <summary>Curvature is measured this many units away, about as far as a change of combination moves a variable.</summary>
    private const double ProbeMove = 0.4;

    /// <summary>Bounds more than this many scales apart say nothing of how far a variable moves.</summary>
    private const double Boundless = 1e3;

    /// <summary>
    /// For each continuous variable, the designs with it moved down and up, which show the curvature; null if none.
    /// </summary>
    public ListedDesign?[][] Probes { get; init; } = [];

    /// <summary>Every design that was evaluated for it.</summary>
    public IEnumerable<ListedDesign> Designs =>
        Samples.SelectMany(each => each).Concat(Probes.SelectMany(pair => pair).OfType<ListedDesign>());

    /// <param name="space">The problem.</param>
    /// <param name="centre">A design that did not fail.</param>
    /// <param name="positions">For each listed variable, where to sample it.</param>
    public static Surroundings Measure(ListedSpace space, ListedDesign centre, IEnumerable<double>[] positions)
    {
        var (x, whole) = (centre.Point.X, space.AtStart);
        var wanted = positions.SelectMany((each, k) => each.Select(position => (Variable: k, position))).ToList();
        var samples = wanted.Zip(space.Evaluate(wanted.Select(sample => centre.With(sample.Variable, sample.position)), x))
            .Where(pair => !pair.Second.Point.Failed).ToLookup(pair => pair.First.Variable, pair => pair.Second);
        var found = x.Length > 0 ? space.Solver.Differentiate(centre) : null;
        (double, bool) Unit(double value, int j)
        {
            var (width, scale) = (whole.Upper[j] - whole.Lower[j], found?.Scales[j] ?? 1);
            return whole.Lower[j] > 0 && !whole.Domain.Members.Contains(j)
                ? (value, true)
                : (width < Boundless * scale ? width / 2 : scale, false);
        }

        var around = new Surroundings(
            centre, [.. positions.Select((_, k) => samples[k].ToArray())],
            [.. Enumerable.Range(0, whole.Rows).Select(row => found?.Slopes.Jacobian.DenseRow(row) ?? new double[x.Length])],
            [.. x.Select(Unit)]);
        return around with { Probes = around.Probe(space) };
    }

    public double MoveTo(double value, int j) =>
        Units[j].IsLogarithmic ? Math.Log(value / Centre.Point.X[j]) : (value - Centre.Point.X[j]) / Units[j].Length;

    public double ValueAfter(double move, int j) =>
        Units[j].IsLogarithmic ? Centre.Point.X[j] * Math.Exp(move) : Centre.Point.X[j] + (move * Units[j].Length);

    /// <summary>Each continuous variable is moved down and up, but at most half the way to a bound.</summary>
    private ListedDesign?[][] Probe(ListedSpace space)
    {
        var (x, whole) = (Centre.Point.X, space.AtStart);
        var wanted = (
            from j in Enumerable.Range(0, whole.Size).Except(whole.Domain.Members)
            from side in (int[])[0, 1]
            let move = Math.Clamp(MoveTo(side == 0 ? whole.Lower[j] : whole.Upper[j], j) / 2, -ProbeMove, ProbeMove)
            where Math.Abs(move) > ProbeMove / 100
            select (Key: (j, side), X: (double[])[.. x[..j], ValueAfter(move, j), .. x[(j + 1)..]])).ToList();
        var designs = space.Evaluate([.. wanted.Select(probe => (Centre.Positions, probe.X))]);
        var found = wanted.Select(probe => probe.Key).Zip(designs).ToDictionary();
        return [.. x.Select((_, j) => new[] { found.GetValueOrDefault((j, 0)), found.GetValueOrDefault((j, 1)) })];
    }
}
