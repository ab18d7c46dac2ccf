using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Methods.InteriorPoint;

/// <summary>
/// The problem of least violation in sparse form (Wächter and Biegler, eq. 30). Elastic variables, which follow the source's own,
/// take up what each scaled constraint is missed by: <c>c - p + n = 0</c>, or <c>c - p ≤ 0</c>. The objective is their sum, plus
/// <c>proximity / 2</c> times the squared distance in scales from a reference design.
/// </summary>
internal sealed class ElasticProblem : NumericProblem
{
    private readonly NumericProblem source;
    private readonly Units units;
    private readonly double[] reference;
    private readonly double proximity;

    /// <summary>The first elastic variable of each constraint, and lastly the number of variables.</summary>
    private readonly int[] elastics;

    public ElasticProblem(NumericProblem source, Units units, double[] reference, double proximity)
    {
        (this.source, this.units, this.reference, this.proximity) = (source, units, reference, proximity);
        elastics = new int[source.Rows];
        elastics[0] = source.Size;
        for (var row = 1; row < source.Rows; row++)
        {
            elastics[row] = elastics[row - 1] + (source.IsEquality[row] ? 2 : 1);
        }

        var count = elastics[^1] - source.Size;
        Lower = [.. source.Lower, .. new double[count]];
        Upper = [.. source.Upper, .. Vectors.Filled(count, double.PositiveInfinity)];
        Scales = [.. units.Variables, .. Vectors.Filled(count, 1)];
    }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality => source.IsEquality;

    public override Traits Traits => source.Traits;

    public double[] Scales { get; }

    /// <summary>The point whose elastic variables take up these residuals at the least barrier cost (eq. 33 and 34).</summary>
    public Point Centred(Point point, double[] residuals, double mu)
    {
        double[] x = [.. point.X, .. new double[Size - source.Size]];
        for (var k = 0; k < residuals.Length; k++)
        {
            var size = Math.Abs(residuals[k]);
            var lesser = (mu + (mu * mu / (double.Hypot(mu, size) + size))) / 2;
            x[elastics[k]] = lesser + Math.Max(0, residuals[k]);
            if (IsEquality[k + 1])
            {
                x[elastics[k] + 1] = lesser + Math.Max(0, -residuals[k]);
            }
        }

        return From(point, x);
    }

    public override Point[] Evaluate(IReadOnlyList<double[]> designs) =>
        [.. source.Evaluate([.. designs.Select(x => x[..source.Size])]).Zip(designs, (point, x) => From(point, Clamp(x)))];

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        if (source.Differentiate(point.Source!, scales[..source.Size], effort) is not { } slopes)
        {
            return null;
        }

        var (jacobian, first) = (slopes.Jacobian, slopes.Jacobian.RowStarts[1]);
        var count = Size + jacobian.Entries.Length - first + Size - source.Size;
        var (starts, columns, entries, next) = (new int[Rows + 1], new int[count], new double[count], 0);
        for (; next < Size; next++)
        {
            (columns[next], entries[next]) =
                (next, next < source.Size ? proximity * Distance(point.X, next) / units.Variables[next] : 1);
        }

        for (var row = 1; row < Rows; row++)
        {
            starts[row] = next;
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++, next++)
            {
                (columns[next], entries[next]) = (jacobian.Columns[k], jacobian.Entries[k] / units.Rows[row]);
            }

            for (var j = elastics[row - 1]; j < elastics[row]; j++, next++)
            {
                (columns[next], entries[next]) = (j, j == elastics[row - 1] ? -1 : 1);
            }
        }

        starts[Rows] = next;
        double[] noise = [.. slopes.Noise.Select((level, row) => row == 0 ? 0 : level / units.Rows[row])];
        return new(new(Size, starts, columns, entries), noise) { Infinite = slopes.Infinite };
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var own = source.Hessian(point.Source!, [.. weights.Select((weight, row) => row == 0 ? 0 : weight / units.Rows[row])]);
        var (starts, columns, entries) = (new int[Size + 1], new List<int>(), new List<double>());
        for (var j = 0; j < source.Size; j++)
        {
            var span = own.RowStarts[j]..own.RowStarts[j + 1];
            columns.AddRange(own.Columns.AsSpan(span));
            entries.AddRange(own.Entries.AsSpan(span));
            if (columns.Count == starts[j] || columns[^1] != j)
            {
                columns.Add(j);
                entries.Add(0);
            }

            entries[^1] += weights[0] * proximity / (units.Variables[j] * units.Variables[j]);
            starts[j + 1] = columns.Count;
        }

        starts.AsSpan(source.Size + 1).Fill(columns.Count);
        return new(Size, starts, [.. columns], [.. entries]);
    }

    public override bool SurveyNoise() => source.SurveyNoise();

    public override void ThrowIfCancelled() => source.ThrowIfCancelled();

    private double Distance(double[] x, int variable) => (x[variable] - reference[variable]) / units.Variables[variable];

    private Point From(Point point, double[] x)
    {
        point.X.CopyTo(x, 0);
        if (point.Failure is { } reason)
        {
            return Point.FailedAt(x, reason);
        }

        var (values, allowed) = (new double[Rows], new double[Rows]);
        for (var j = 0; j < Size; j++)
        {
            values[0] += j < source.Size ? proximity * Distance(x, j) * Distance(x, j) / 2 : x[j];
        }

        for (var row = 1; row < Rows; row++)
        {
            var p = elastics[row - 1];
            values[row] = (point.Values[row] / units.Rows[row]) - x[p] + (IsEquality[row] ? x[p + 1] : 0);
            allowed[row] = point.Allowed[row] / units.Rows[row];
        }

        return new(x, values, allowed) { Source = point };
    }
}
