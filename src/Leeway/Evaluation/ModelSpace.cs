using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>
/// A design space with models in it. The formulas around the models keep their exact first and second derivatives; only
/// the models' slopes are differenced, and only their curvature is estimated.
/// </summary>
internal sealed class ModelSpace(Evaluator evaluator, FreeVariables free) : DesignSpace(evaluator, free)
{
    /// <summary>The level of 0 holds until the design moves this many scales, or the objective falls by this factor.</summary>
    private const double SamePlace = 0.1, FarFall = 1e3;

    private readonly SecantHistory history = new();
    private readonly int[] outputs = [.. evaluator.Graph.Needed.SelectMany(stage => stage.Columns)];

    /// <summary>
    /// Whether the last full set of slopes cost an evaluation for each variable or more, so that part of one is a saving.
    /// </summary>
    private bool isWorthSparing;

    /// <summary>The longest scales used since the start was left. Near an optimum of 0 they may have been shortened.</summary>
    private double[]? widest;
    private (Point At, ZeroLevel Level)? zeroLevel;

    public override Traits Traits => Traits.OfModels(Compiled.Responses.HasKinks);

    private ChainRule ChainRule =>
        field ??= new(Evaluator, Free, Evaluator.Graph.Needed is [{ IsLoop: false }] ? ConsiderProbe : null);

    private InputRounding Rounding => field ??= new(Evaluator, Free, Domain);

    /// <summary>The budget's count will not do: searches from other starts add to it at the same time.</summary>
    private int Runs => Evaluator.Graph.NeededModels.Sum(model => model.Runs);

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var here = history.At(point.X);
        var pulls = Free.SlopesOf(Compiled.Responses, here.Columns, here.Scales).Jacobian.TransposedTimes(weights);
        var hessian = history.Estimate(here, outputs, pulls);
        var formulas = FormulaHessian(point, weights);
        for (var a = 0; a < formulas.Rows; a++)
        {
            for (var k = formulas.RowStarts[a]; k < formulas.RowStarts[a + 1]; k++)
            {
                var b = formulas.Columns[k];
                var entry = a == b ? formulas.Entries[k] / 2 : formulas.Entries[k];
                hessian.AddOuter(entry, here.Tangents.Slopes.Row(a), here.Tangents.Slopes.Row(b));
                hessian.AddOuter(entry, here.Tangents.Slopes.Row(b), here.Tangents.Slopes.Row(a));
            }
        }

        return SparseMatrix.FromDense(hessian, lowerTriangle: true);
    }

    public override Derivatives? Refresh(Point point, double[] scales, Matrix directions)
    {
        if (!isWorthSparing || history.Last is not { } last || history.Knows(point.X))
        {
            return Differentiate(point, scales, Effort.Quick);
        }

        var carried = new SecantSample(
            point.X, SnapshotAt(point).Columns, scales, last.Tangents with { Errors = new(last.Columns.Length, Size) })
        {
            Measured = directions,
        };
        var sample = Measure(carried, directions, Effort.Quick, isWhole: false);
        sample?.Explain(outputs, last, directions);
        return sample is null ? Differentiate(point, scales, Effort.Quick) : Adopt(sample);
    }

    public override ZeroLevel ZeroLevelAt(Point point, double[] scales)
    {
        if (FirstSize == 0 || !ZeroLevel.MayBeReached(point.Objective, FirstSize))
        {
            return FirstSize == 0 ? ZeroLevel.Unlimited : default;
        }

        scales = widest ?? scales;
        if (zeroLevel is not var (at, level) || (Math.Abs(point.Objective) <= level.Level
            && Math.Abs(at.Objective) > FarFall * Math.Abs(point.Objective) && Math.Abs(at.Objective) > level.Level)
            || at.X.Where((value, j) => Math.Abs(value - point.X[j]) > SamePlace * scales[j]).Any())
        {
            zeroLevel = (point, level = ZeroLevel.OfModel(this, point, scales, FirstSize));
        }

        return level;
    }

    public override bool SurveyNoise()
    {
        var isNoisier = ChainRule.SurveyNoise();
        if (isNoisier)
        {
            ForgetSlopes();
            history.Distrust();
        }

        return isNoisier;
    }

    public override Derivatives SlopesOf(IRowFunction formulas, Point point, double[] scales) =>
        Chain(formulas, history.At(point.X));

    protected override Derivatives? Differentiate(Point point, Snapshot snapshot, double[] scales, Effort effort)
    {
        SecantSample? sample;
        if (effort == Effort.Quick
            && history.Last is { Measured: { } done } last
            && last.X == point.X
            && last.Scales.SequenceEqual(scales))
        {
            sample = Measure(last with { Measured = null }, Complement(done), effort, isWhole: false);
        }
        else
        {
            var (before, directions) = (Runs, Domain.Directions(point.X, scales));
            sample = Measure(SecantSample.Blank(point.X, snapshot.Columns, scales, Free), directions, effort, isWhole: true);
            isWorthSparing = directions.IsIdentity && Runs - before >= Size;
        }

        return sample is null ? null : Adopt(sample);
    }

    public override double[] Spacings(double[] design) => Rounding.Apply([.. design]);

    protected override double[] Admit(double[] design)
    {
        var inside = base.Admit(design);
        Rounding.Apply(inside);
        return inside;
    }

    /// <summary>With a single model, each of its runs for a difference is a whole design.</summary>
    private void ConsiderProbe(double[] columns, ModelAnswer answer)
    {
        var x = Array.ConvertAll(Free.Columns, column => columns[column]);
        Rounding.Apply(x);
        double[] whole = [.. Free.Inputs(x), .. columns.AsSpan(Compiled.InputCount)];
        answer.Outputs.ToArray().CopyTo(whole, Evaluator.Graph.Needed[0].Models[0].Use.FirstColumn);
        Consider(x, whole);
    }

    /// <summary>
    /// The directions at right angles to some. A variable that those leave alone moves alone, as one on a bound must.
    /// </summary>
    private Matrix Complement(Matrix directions)
    {
        var (units, byVariable) = (Matrix.Identity(Size), directions.Transposed());
        var lone = Enumerable.Range(0, Size).Where(j => Vectors.Largest(byVariable.Row(j)) == 0).ToArray();
        var known = Matrix.FromRows([.. lone.Select(j => units.Row(j).ToArray()), .. directions.RowList()], Size);
        var rest = new RowSpace(known).NullSpace().RowList();
        foreach (var direction in rest)
        {
            Array.ForEach(lone, j => direction[j] = 0);
        }

        return Matrix.FromRows([.. lone.Select(j => units.Row(j).ToArray()), .. rest], Size);
    }

    private SecantSample? Measure(SecantSample prior, Matrix directions, Effort effort, bool isWhole) =>
        ChainRule.Differentiate(
            prior.Columns, prior.Scales, DifferenceDirection.Along(directions, prior.X, prior.Scales, Room), effort, isWhole)
                is { } found
            ? prior.With(outputs, directions, found)
            : null;

    private Derivatives Adopt(SecantSample sample)
    {
        if (widest is not null || (history.Last is { } last && last.X != sample.X))
        {
            widest = [.. sample.Scales.Zip(widest ?? sample.Scales, Math.Max)];
        }

        history.Add(sample);
        return Chain(Compiled.Responses, sample);
    }

    /// <summary>The chain rule through formulas of the columns.</summary>
    private Derivatives Chain(IRowFunction rows, SecantSample sample)
    {
        var tangents = sample.Tangents;
        var (formulas, noise, steep) = Free.SlopesOf(rows, sample.Columns, sample.Scales);
        var (jacobian, errors) = (new Matrix(rows.Rows, Size), new Matrix(rows.Rows, Size));
        for (var row = 0; row < rows.Rows; row++)
        {
            for (var k = formulas.RowStarts[row]; k < formulas.RowStarts[row + 1]; k++)
            {
                var (column, slope) = (formulas.Columns[k], formulas.Entries[k]);
                Vectors.AddScaled(jacobian.Row(row), slope, tangents.Slopes.Row(column));
                Vectors.AddScaled(errors.Row(row), Math.Abs(slope), tangents.Errors.Row(column));
                noise[row] += Math.Abs(slope) * tangents.Noise[column];
            }
        }

        return new(SparseMatrix.FromDense(jacobian), noise, errors.Entries)
        {
            Infinite = steep,
            IsPartial = sample.Measured is not null,
        };
    }
}
