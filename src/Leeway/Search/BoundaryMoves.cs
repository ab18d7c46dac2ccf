using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Formulas;
using Leeway.Numerics;

namespace Leeway.Search;

/// <summary>
/// Moves a design exactly into a piece, or just out of it. A method meets a boundary only to a tolerance, but a jump is decided
/// by the last digit. Each move is Newton's, and the formulas as stated then say on which side it ended.
/// </summary>
/// <param name="whole">The problem as stated.</param>
/// <param name="formulas">Its pieces.</param>
/// <param name="piece">One of them.</param>
/// <param name="smooth">That piece's own problem.</param>
/// <param name="slopes">Those of that problem, near the designs that will be moved.</param>
/// <param name="scales">In which moves are kept short.</param>
internal sealed class BoundaryMoves(
    DesignSpace whole, Piecewise formulas, SmoothPiece piece, DesignSpace smooth, Derivatives slopes, double[] scales)
{
    /// <summary>
    /// In scales, how far a design stays short of a boundary that it may not reach, and how far a start lies beyond one. The
    /// first changes no objective by as much as its accuracy. The second is clear of rounding in the next piece.
    /// </summary>
    private const double Short = 1e-12, Beyond = 1e-9;

    /// <summary>A margin that did not suffice is multiplied by this.</summary>
    private const double Growth = 8;

    /// <summary>A curved boundary is met by aiming beyond it, by this share of the distance left for each move so far.</summary>
    private const double Overshoot = 0.1;

    /// <summary>In scales: far more than any tolerance, and still too short for a constraint to curve.</summary>
    private const double Depth = 1e-4;

    /// <summary>Boundaries at a right angle are met in one sweep, and those that meet at 20 degrees in this many.</summary>
    private const int MostSweeps = 100;

    private int FirstRow => whole.Rows;

    /// <summary>Each move is an evaluation.</summary>
    private int MostMoves => whole.IsCheap ? 12 : 5;

    /// <summary>How far a boundary is from a point of the piece, in scales, to first order.</summary>
    public double Distance(Point own, int boundary) => -own.Values[FirstRow + boundary] / Variation(boundary);

    /// <summary>A design in the piece: on those of some boundaries that belong to it, and just short of the others.</summary>
    /// <returns>Its point in the problem as stated; null if none was found.</returns>
    public Point? Land(double[] design, int[] touched)
    {
        for (var move = 0; ; move++)
        {
            var point = whole.Evaluate(design);
            if (ValuesAt(point) is not { } values)
            {
                return null;
            }

            // The first two moves aim at a closed boundary itself.
            double Wanted(int k) => piece.Boundaries[k].IsClosed && move < 2 ? 0 : -Margin(k, Short, move);
            var isPlaced = move > 0 || Array.TrueForAll(touched, k => piece.Boundaries[k].Excess(values) == Wanted(k));
            if (piece.Contains(values) && isPlaced && !point.Failed)
            {
                return point;
            }

            if (move == MostMoves)
            {
                return null;
            }

            var aims = Enumerable.Range(0, piece.Boundaries.Length).Where(k => !piece.Boundaries[k].Holds(values)).Union(touched)
                .Select(k => (k, Wanted(k) - piece.Boundaries[k].Excess(values)));
            design = Moved(point.X, [.. aims], slopes, staysOnBounds: true);
        }
    }

    /// <summary>The nearest design beyond some boundaries that can be evaluated; null if the bounds allow none.</summary>
    public Point? Cross(Point from, int[] crossed)
    {
        var (point, tangents) = (from, slopes);
        for (var move = 0; ValuesAt(point) is { } values; move++)
        {
            var left = Array.FindAll(crossed, k => piece.Boundaries[k].Holds(values));
            if (move > 0 && left.Length == 0 && !point.Failed)
            {
                return point;
            }

            if (move > 0 && whole.IsCheap && smooth.Evaluate(point.X) is { Failed: false } there)
            {
                tangents = smooth.Differentiate(there, scales, Effort.Quick) ?? tangents;
            }

            (int, double) Aim(int k) => (k, (!piece.Boundaries[k].IsClosed && move == 0 ? 0 : Margin(k, Beyond, move))
                - (piece.Boundaries[k].Excess(values) * (1 + (Overshoot * move))));
            var aims = Array.ConvertAll(point.Failed || move == 0 ? crossed : left, Aim);
            var design = Moved(point.X, aims, tangents, staysOnBounds: false);
            if (move == MostMoves || (move > 0 && design.SequenceEqual(point.X)))
            {
                return left.Length < crossed.Length && !point.Failed ? point : null;
            }

            point = whole.Evaluate(design);
        }

        return null;
    }

    /// <summary>
    /// Whether a design is short of some boundaries only by leaning on the constraints' tolerances, as 2.9999999 is under
    /// x ≥ 3 when floor(x) is made small. The tangents of the constraints then leave no room further inside.
    /// </summary>
    public bool IsHollow(Point own, int[] open, bool[] isActive)
    {
        int[] binding = [.. Enumerable.Range(1, FirstRow - 1).Where(row => isActive[row] || smooth.IsEquality[row])];
        if (open.Length == 0 || binding.Length == 0)
        {
            return false;
        }

        // Only the variables that these rows use can matter, which keeps the algebra small for a large problem too.
        var jacobian = slopes.Jacobian;
        IEnumerable<int> Used(int row) => jacobian.Columns[jacobian.RowStarts[row]..jacobian.RowStarts[row + 1]];
        var near = open.SelectMany(k => Used(FirstRow + k)).ToHashSet();
        int[] rows = [.. open.Select(k => FirstRow + k),
            .. binding.Where(row => !smooth.IsLarge || Used(row).Any(near.Contains))];
        int[] columns = [.. rows.SelectMany(Used).Distinct()];
        if (rows.Length + columns.Length > NumericProblem.LargeSize)
        {
            return open.Length > 1 && open.Chunk((open.Length + 1) / 2).Any(half => IsHollow(own, half, isActive));
        }

        double[] Normal(int row) => (jacobian.DenseRow(row), slopes.Variation(row, scales)) is (var dense, > 0 and var size)
            ? Array.ConvertAll(columns, j => dense[j] * scales[j] / size)
            : new double[columns.Length];
        double[] Room(double[] bounds) =>
            Array.ConvertAll(columns, j => Math.Clamp((bounds[j] - own.X[j]) / scales[j], -1, 1) / Depth);
        var inside = new Polytope(
            Matrix.FromRows([.. rows.Select(Normal)], columns.Length), [.. rows.Select(row => row < FirstRow ? 0.0 : -1)],
            [.. rows.Select(row => smooth.IsEquality[row])], Room(smooth.Lower), Room(smooth.Upper));
        return inside.Nearest() is null;
    }

    private double Variation(int boundary) => slopes.Variation(FirstRow + boundary, scales);

    private double Margin(int boundary, double share, int move) =>
        Math.Max(share * Variation(boundary), slopes.Noise[FirstRow + boundary]) * Math.Pow(Growth, move);

    private double[]? ValuesAt(Point point) =>
        whole.SnapshotAt(point) is { Failure: null, Columns: var columns } ? formulas.Values(columns) : null;

    /// <summary>Makes the wanted change in each boundary in turn by the shortest move, until all are made (Kaczmarz).</summary>
    private double[] Moved(double[] from, (int Boundary, double Change)[] aims, Derivatives tangents, bool staysOnBounds)
    {
        var (jacobian, step) = (tangents.Jacobian, new double[from.Length]);
        for (var (sweep, isDone) = (0, false); sweep < MostSweeps && !isDone; sweep++)
        {
            isDone = true;
            foreach (var (boundary, change) in aims)
            {
                var row = FirstRow + boundary;
                var left = change - jacobian.RowTimes(row, step);
                if (!(Math.Abs(left) > Short * Math.Max(Math.Abs(change), Short * Variation(boundary))))
                {
                    continue;
                }

                var entries = Enumerable.Range(jacobian.RowStarts[row], jacobian.RowStarts[row + 1] - jacobian.RowStarts[row])
                    .Select(k => (Column: jacobian.Columns[k], Slope: jacobian.Entries[k]))
                    .Where(entry => entry.Slope != 0 && step[entry.Column] != Room(entry.Column, entry.Slope * left)).ToList();
                var loose = entries.FindAll(entry => Room(entry.Column, 1) != 0 && Room(entry.Column, -1) != 0);
                entries = staysOnBounds && loose.Count > 0 ? loose : entries;
                var total = entries.Sum(entry => Math.Pow(entry.Slope * scales[entry.Column], 2));
                foreach (var (j, slope) in total > 0 ? entries : [])
                {
                    var share = Math.Pow(slope * scales[j], 2) / total;
                    (step[j], isDone) = (Math.Clamp(step[j] + (share * left / slope), Room(j, -1), Room(j, 1)), false);
                }
            }
        }

        return Vectors.Step(from, 1, step);

        double Room(int j, double sign) => (sign > 0 ? whole.Upper : whole.Lower)[j] - from[j];
    }
}
