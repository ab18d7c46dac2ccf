using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Search.Listed;

/// <summary>
/// One row near a design, as a sum of one term for each variable. The row is taken either as it is, or as the logarithm of the
/// ratio of its two sides, in which a product of powers is such a sum. It is counted in the largest change that a sample made.
/// </summary>
internal sealed class SeparableRow
{
    /// <summary>The share of a predicted change by which it is taken to be wrong, until a prediction has been tested.</summary>
    private const double UntestedError = 0.1;

    /// <summary>The move of a continuous variable, in its units, that compares with a step to a neighbouring value.</summary>
    private const double TypicalMove = 0.1;

    /// <summary>A tangent that is less than this below the row at the centre adds nothing to the centre's own.</summary>
    private const double LeastBend = 1e-4;

    private readonly ListedSpace space;
    private readonly Surroundings around;
    private readonly int row;
    private readonly bool isLogarithm;
    private readonly double size = 1;
    private readonly (Func<double, double> At, bool IsStraight)[] curves = [];

    /// <summary>For each listed variable, slopes along its steps that make the row match designs tried since.</summary>
    private readonly double[][] corrections;

    private SeparableRow(ListedSpace space, Surroundings around, int row, bool isLogarithm, IReadOnlyList<ListedDesign> tests)
    {
        (this.space, this.around, this.row, this.isLogarithm) = (space, around, row, isLogarithm);
        corrections = [.. space.Variables.Select(variable => new double[variable.Columns.Length])];
        var (centre, origin) = (around.Centre, Measured(around.Centre));
        var changes = around.Samples.Select((samples, k) =>
            Array.ConvertAll(samples, sample => (sample.Positions[k], Change: Measured(sample) - origin))).ToArray();
        var factor = isLogarithm ? 1 / Math.Abs(Sides(centre).Quantity) : 1;
        Slopes = [.. around.Slopes[row].Select((slope, j) => factor * slope * around.Units[j].Length)];
        var largest = Vectors.Largest([.. changes.SelectMany(each => each.Select(sample => sample.Change))]);
        largest = Math.Max(largest, TypicalMove * Vectors.Largest(Slopes));
        if (!double.IsFinite(largest + origin))
        {
            Error = double.PositiveInfinity;
            return;
        }

        size = largest > 0 ? largest : isLogarithm ? 1 : space.RowSizes[row];
        Vectors.Scale(Slopes, 1 / size);
        (Constant, Unit) = (origin / size, size / factor);
        Bends = [.. around.Probes.Select((pair, j) => Array.ConvertAll(pair, probe => BendTowards(probe, j)))];
        curves = [.. space.Variables.Select((variable, k) =>
            EffectCurve.Through(variable, centre.Positions[k], changes[k], isLogarithm))];
        var errors = tests.Select(ErrorAt);
        Error = errors.DefaultIfEmpty(UntestedError).Average();
    }

    /// <summary>Which row of the problem it stands for.</summary>
    public int Index => row;

    /// <summary>Its value at the centre.</summary>
    public double Constant { get; private set; }

    /// <summary>Its slope by each continuous variable's move.</summary>
    public double[] Slopes { get; private set; }

    /// <summary>For each continuous variable, the factor of its squared move, down and up.</summary>
    public double[][] Bends { get; } = [];

    /// <summary>What a change of 1 is in the row's own units, near the centre.</summary>
    public double Unit { get; }

    /// <summary>By how much it has missed other designs, as a share of the changes that it predicted.</summary>
    public double Error { get; }

    /// <summary>Of the two forms, the one that better predicts some designs that were not sampled.</summary>
    public static SeparableRow Of(ListedSpace space, Surroundings around, int row, IReadOnlyList<ListedDesign> tests)
    {
        var (plain, logarithm) =
            (new SeparableRow(space, around, row, false, tests), new SeparableRow(space, around, row, true, tests));
        var isTie = Math.Abs(plain.Error - logarithm.Error) < 1e-6;
        return (isTie ? Array.TrueForAll(plain.curves, curve => curve.IsStraight) : plain.Error < logarithm.Error)
            ? plain
            : logarithm;
    }

    /// <summary>The row as it is, and straight in the continuous variables.</summary>
    public static SeparableRow Tangent(ListedSpace space, Surroundings around, int row) =>
        new(space, around with { Probes = [.. around.Probes.Select(_ => new ListedDesign?[2])] }, row, false, []);

    /// <summary>
    /// This tangent, moved to touch the row at another design. Null if that puts it above the row at the centre.
    /// </summary>
    public SeparableRow? Touching(ListedDesign design, double[] slopes)
    {
        var moved = (SeparableRow)MemberwiseClone();
        moved.Slopes =
            [.. around.Units.Select((unit, j) => slopes[j] * (unit.IsLogarithmic ? design.Point.X[j] : unit.Length) / size)];
        moved.Constant = Measured(design) - moved.Terms(design).Sum();
        return !space.AtStart.IsEquality[row] && moved.Constant < Constant - LeastBend ? moved : null;
    }

    /// <summary>The row at a design that did not fail. NaN for a logarithm whose sides differ in sign.</summary>
    public double Measured(ListedDesign design)
    {
        var (quantity, limit, sign) = Sides(design);
        return (isLogarithm ? Math.Sign(limit) * Math.Log(quantity / limit) : quantity - limit) * sign / size;
    }

    /// <summary>What one listed variable adds at a position.</summary>
    public double Term(int variable, double position) =>
        (curves[variable].At(position) / size) + Vectors.Dot(corrections[variable], StepTo(variable, position));

    /// <summary>
    /// Makes the row match a design, by the least change of its slopes in the listed variables (Broyden's update).
    /// </summary>
    public void Match(ListedDesign design)
    {
        double[][] steps = [.. design.Positions.Select((position, k) => StepTo(k, position))];
        var factor = (Measured(design) - Constant - Terms(design).Sum()) / steps.Sum(step => Vectors.Dot(step, step));
        for (var k = 0; k < steps.Length && double.IsFinite(factor); k++)
        {
            Vectors.AddScaled(corrections[k], factor, steps[k]);
        }
    }

    /// <summary>At most 1, which is also the error of a logarithm that is undefined there.</summary>
    private double ErrorAt(ListedDesign design)
    {
        var terms = Terms(design).ToList();
        var error = Math.Abs(Constant + terms.Sum() - Measured(design)) / Math.Max(1, terms.Sum(Math.Abs));
        return error < 1 ? error : 1;
    }

    private IEnumerable<double> Terms(ListedDesign design) => design.Positions.Select((position, k) => Term(k, position))
        .Concat(design.Point.X.Select((value, j) => around.MoveTo(value, j) is var move
            ? move * (Slopes[j] + (Bends[j][move > 0 ? 1 : 0] * move))
            : 0));

    /// <summary>Only a row that may not rise, and curves upward, can keep its curvature in a linear program.</summary>
    private double BendTowards(ListedDesign? probe, int j) =>
        probe is { Point: { Failed: false } point } && !space.AtStart.IsEquality[row] && around.MoveTo(point.X[j], j) is var move
        && (Measured(probe) - Constant - (Slopes[j] * move)) / (move * move) is > 0 and < double.PositiveInfinity and var bend
            ? bend
            : 0;

    /// <summary>The way from the centre to a position, in lengths of the way to the first sample.</summary>
    private double[] StepTo(int variable, double position)
    {
        var (from, sample) = (around.Centre.Positions[variable], around.Samples[variable].FirstOrDefault()?.Positions[variable]);
        if (sample is null || position == from)
        {
            return new double[corrections[variable].Length];
        }

        if (space.Variables[variable] is not ListedRow { Places: var places })
        {
            return [(position - from) / Math.Abs(sample.Value - from)];
        }

        var step = Vectors.Step(places[(int)position], -1, places[(int)from]);
        Vectors.Scale(step, 1 / Vectors.Norm(Vectors.Step(places[(int)sample], -1, places[(int)from])));
        return step;
    }

    /// <summary>
    /// The row is the sign times the quantity less the limit. The objective's limit is its value at the centre.
    /// </summary>
    private (double Quantity, double Limit, int Sign) Sides(ListedDesign design)
    {
        var sign = row > 0 && space.Problem.Sides[row - 1].Relation == Relation.AtLeast ? -1 : 1;
        return row == 0
            ? (design.Point.Objective, around.Centre.Point.Objective, 1)
            : (design.Limits[row] + (sign * design.Point.Values[row]), design.Limits[row], sign);
    }
}
