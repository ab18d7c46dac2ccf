using Leeway.Evaluation.Differences;
using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// A typical size for each variable, by which steps are measured. The first guess is its distance from 0. Where the problem
/// bends over a far shorter distance, as with a date or a frequency, that distance is the scale, and the variable is counted
/// from where it stands. All of this changes with the variable's unit, so nothing built on it depends on units.
/// </summary>
internal sealed class Scales
{
    /// <summary>A move of less than this share of a guessed scale is rounding, and says nothing of the real one.</summary>
    private const double Stir = 1e-6;

    /// <summary>Differences are taken again when a guessed scale proves wrong by more than this factor.</summary>
    private const double BadGuess = 100;
    private const int MostRounds = 3;

    /// <summary>
    /// A start this far below the guess for 0, which moves the rows by less than this share on average, is taken for a 0 in
    /// disguise.
    /// </summary>
    private const double Tiny = 1e-2, Imperceptible = 1e-6;

    /// <summary>
    /// An inferred scale may be shortened by this factor, this many times, before its slopes would have to be taken again.
    /// </summary>
    private const double Shortening = 4.5;
    private const int MostDoubts = 3;

    /// <summary>A scale this many times less than its variable is not a distance from 0.</summary>
    private const double Offset = 30;

    private readonly NumericProblem problem;
    private readonly double[] origins;
    private readonly double[] ceilings;
    private readonly double[] floors;
    private readonly int[] doubts;
    private readonly bool[] isGuess;
    private bool hasLookedForZeros;

    public Scales(NumericProblem problem, double[] start, double[]? earlier = null)
    {
        this.problem = problem;
        isGuess = Array.ConvertAll(start, value => value == 0 && earlier is null);
        (floors, doubts) = (new double[start.Length], new int[start.Length]);
        origins = [.. start.Select((value, j) => earlier?[j] > 0 && Offset * earlier[j] < Math.Abs(value) ? value : 0)];
        for (var j = 0; j < start.Length; j++)
        {
            floors[j] = !isGuess[j] ? Math.Max(Math.Abs(start[j] - origins[j]), earlier?[j] ?? 0) : Guess(j);
        }

        // An element of an array that happens to start near 0 is no smaller in kind than the others.
        foreach (var family in problem.Families)
        {
            var mean = family.Average(j => Math.Abs(start[j] - origins[j]));
            foreach (var j in mean > 0 ? family : [])
            {
                (floors[j], isGuess[j]) = (Math.Max(mean, isGuess[j] ? 0 : floors[j]), false);
            }
        }

        (ceilings, hasLookedForZeros) = ([.. start.Select((_, j) => Range(j))], earlier is not null);
        Values = At(start);
    }

    /// <summary>Replaced, never changed in place.</summary>
    public double[] Values { get; private set; }

    /// <summary>Differentiates, and gives each variable that started at 0 the scale that the slopes suggest.</summary>
    public Derivatives? Differentiate(Point point, Effort effort)
    {
        var (slopes, isFirst) = (problem.Differentiate(point, Values, effort), !hasLookedForZeros);
        if (slopes is not null && !hasLookedForZeros && FindDisguisedZeros(point, slopes))
        {
            slopes = problem.Differentiate(point, Values, effort);
        }

        var (used, guessed) = (Values, Vectors.Where(floors.Length, j => isGuess[j]));
        for (var round = 1; slopes is not null && guessed.Length > 0; round++)
        {
            Array.ForEach(guessed, j => (isGuess[j], floors[j]) = (true, Guess(j)));
            do
            {
                Values = At(point.X);
            }
            while (Infer(point, slopes));

            if (problem.HasExactDerivatives
                || !used.Zip(Values).Any(pair => Math.Abs(Math.Log(pair.First / pair.Second)) > Math.Log(BadGuess)))
            {
                break;
            }

            (used, slopes) = (Values, problem.Differentiate(point, Values, effort));
            if (round == MostRounds)
            {
                break;
            }
        }

        return isFirst && slopes is not null && Shorten(point, slopes, keepsSoftest: false)
            ? problem.Differentiate(point, Values, effort)
            : slopes;
    }

    /// <summary>
    /// After a stall, evens out the scales by how the problem behaves here. Returns whether any changed. Near an optimum of 0
    /// every length is short, so the variable that would be shortened least keeps its scale.
    /// </summary>
    public bool Revise(Point point, Derivatives slopes) => Shorten(point, slopes, keepsSoftest: true);

    /// <summary>
    /// Slopes alone can make a variable at 0 seem far less touchy than it is. After a step that went badly wrong, this
    /// shortens the scale of each such variable that led it. Returns whether there was any.
    /// </summary>
    public bool Doubt(double[] design, double[] move)
    {
        var length = Vectors.Largest(move);
        var doubted = Enumerable.Range(0, move.Length)
            .Where(j => design[j] == 0 && doubts[j] > 0 && Math.Abs(move[j]) > length / 2)
            .ToList();
        doubted.ForEach(j => (floors[j], doubts[j]) = (floors[j] / Shortening, doubts[j] - 1));
        Values = At(design);
        return doubted.Count > 0;
    }

    /// <summary>Follows the search to a new design. A scale grows with its variable, but never falls below the first.</summary>
    public void Follow(double[] design)
    {
        for (var j = 0; j < design.Length; j++)
        {
            isGuess[j] &= Math.Abs(design[j]) <= Stir * floors[j];
        }

        Values = At(design);
    }

    private bool Shorten(Point point, Derivatives slopes, bool keepsSoftest)
    {
        if (new CharacteristicLengths(problem, point, slopes, Values).Find() is not { } lengths)
        {
            return false;
        }

        var factor = keepsSoftest ? lengths.Select((length, j) => Values[j] / length).Min() : 1;
        var shortened = Vectors.Where(lengths.Length, j => Shortening * factor * lengths[j] < Values[j]);
        foreach (var j in shortened)
        {
            (floors[j], isGuess[j]) = (factor * lengths[j], false);
            origins[j] = Math.Abs(point.X[j]) > floors[j] ? point.X[j] : 0;
        }

        Values = At(point.X);
        return shortened.Length > 0;
    }

    private double Range(int variable) => problem.Upper[variable] - problem.Lower[variable];

    private double Guess(int variable) => double.IsFinite(Range(variable)) ? Range(variable) : 1;

    /// <summary>How large a row is: its value, what the variables change it by, or the terms that cancel in it.</summary>
    private double RowSize(Point point, Derivatives slopes, int row, double[] scales) => Math.Max(
        Math.Max(Math.Abs(point.Values[row]), slopes.Variation(row, scales)),
        problem.MayBeNoisy ? 0 : slopes.Noise[row] / Vectors.Epsilon / 10);

    /// <summary>
    /// A start such as 1e-12, typed to avoid a logarithm of 0 or copied from a result, says nothing of the scale.
    /// </summary>
    private bool FindDisguisedZeros(Point point, Derivatives slopes)
    {
        hasLookedForZeros = true;
        var (jacobian, loudness) = (slopes.Jacobian, new double[floors.Length]);
        for (var row = 0; row < problem.Rows; row++)
        {
            var felt = Math.Max(Imperceptible * RowSize(point, slopes, row, Values), slopes.Noise[row] / Tiny);
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1]; k++)
            {
                var change = (Math.Abs(jacobian.Entries[k]) - (2 * (slopes.Errors?[k] ?? 0))) * Values[jacobian.Columns[k]];
                loudness[jacobian.Columns[k]] += change > 0 ? Math.Log(change / felt) : 0;
            }
        }

        var isZero = floors.Select((floor, j) => !isGuess[j] && floor < Tiny * Guess(j) && loudness[j] <= 0).ToArray();
        foreach (var j in Enumerable.Range(0, isZero.Length).Where(j => isZero[j]))
        {
            (isGuess[j], floors[j], ceilings[j]) = (true, Guess(j), Guess(j));
        }

        Values = At(point.X);
        return isZero.Contains(true);
    }

    private double[] At(double[] x)
    {
        var scales = new double[x.Length];
        for (var j = 0; j < x.Length; j++)
        {
            scales[j] = Math.Min(Range(j), Math.Max(Math.Abs(x[j] - origins[j]), floors[j]));
        }

        return scales;
    }

    private void Settle(int variable, double scale)
    {
        floors[variable] = Math.Min(scale, ceilings[variable]);
        (isGuess[variable], doubts[variable]) = (false, MostDoubts);
    }

    /// <summary>
    /// The scale of a variable at 0 is the distance at which it would matter as much as the rest of a row does: the
    /// geometric mean of that over the rows, or less if the curvature says so. Returns whether any was found.
    /// </summary>
    private bool Infer(Point point, Derivatives slopes)
    {
        var known = Values.Select((scale, j) => isGuess[j] ? 0 : scale).ToArray();
        var disguised = point.X.Select((value, j) => isGuess[j] ? Math.Abs(value) : 0).ToArray();
        var (logs, counts, weights) = (new double[known.Length], new int[known.Length], new double[problem.Rows]);
        var (jacobian, random) = (slopes.Jacobian, new SeededGenerator(0));
        for (var row = 0; row < problem.Rows; row++)
        {
            var size = RowSize(point, slopes, row, known);

            // Uneven weights keep the curvatures of two rows from cancelling.
            weights[row] = size > slopes.Noise[row] / Tiny && size > 2 * slopes.Variation(row, disguised)
                ? random.Between(0.5, 1.5) / size
                : 0;
            for (var k = jacobian.RowStarts[row]; k < jacobian.RowStarts[row + 1] && weights[row] > 0; k++)
            {
                if (Math.Abs(jacobian.Entries[k]) > 10 * (slopes.Errors?[k] ?? 0)
                    && !slopes.Infinite.Contains(jacobian.Columns[k]))
                {
                    logs[jacobian.Columns[k]] += Math.Log(size / Math.Abs(jacobian.Entries[k]));
                    counts[jacobian.Columns[k]]++;
                }
            }
        }

        var lengths = logs.Select((sum, j) => counts[j] > 0 ? Math.Exp(sum / counts[j]) : double.PositiveInfinity).ToArray();
        if (problem.HasExactDerivatives)
        {
            ShortenByCurvature(lengths, problem.Hessian(point, weights), known);
        }

        var found = Enumerable.Range(0, known.Length).Where(j => isGuess[j] && double.IsNormal(lengths[j])).ToList();
        found.ForEach(j => Settle(j, lengths[j]));
        return found.Count > 0;
    }

    private static void ShortenByCurvature(double[] lengths, SparseMatrix hessian, double[] known)
    {
        for (var i = 0; i < hessian.Rows; i++)
        {
            for (var k = hessian.RowStarts[i]; k < hessian.RowStarts[i + 1]; k++)
            {
                var (j, entry) = (hessian.Columns[k], Math.Abs(hessian.Entries[k]));
                lengths[i] = Math.Min(lengths[i], i == j ? Math.Sqrt(2 / entry) : 1 / (entry * known[j]));
                lengths[j] = Math.Min(lengths[j], i == j ? lengths[j] : 1 / (entry * known[i]));
            }
        }
    }
}
