using Leeway.Evaluation;
using Leeway.Numerics;
using Leeway.Optimality;

namespace Leeway.Analysis.Ranges;

/// <summary>
/// Second derivatives from differences of values. The diagonal takes two evaluations for each variable. A space of k
/// moves takes two more for each move that is not an axis, and one for each pair (two if the model is noisy). A soft
/// direction is a small difference of large entries, so one that their error leaves in doubt is measured again along
/// itself, with a step of its own.
/// </summary>
internal sealed class MeasuredCurvature : Curvature
{
    /// <summary>
    /// With less noise than this share of the loss, steps are so short that one corner for each pair is enough.
    /// </summary>
    private const double Quiet = 1e-11;

    /// <summary>The least bend to aim for, as a share of the loss, in case the model is noisier than it seemed.</summary>
    private const double LeastBend = 1e-6;

    /// <summary>The bend is kept this many times above the noise, where the loss allows.</summary>
    private const double Signal = 100;

    /// <summary>Above this share of the loss higher terms show, so a step more than twice too long is tried again.</summary>
    private const double LocalBend = 0.01;

    /// <summary>A curvature less than this many times its error is measured again.</summary>
    private const double Doubt = 30;

    private readonly Optimum optimum;
    private readonly double loss;
    private readonly double noise;
    private readonly (double Wanted, double Most) bend;
    private readonly SecondDifference[] axes;

    /// <summary>The search's own estimate, used only to pick first steps.</summary>
    private readonly Matrix estimate;

    public MeasuredCurvature(Optimum optimum, double loss)
    {
        (this.optimum, this.loss) = (optimum, loss);
        var objectiveOnly = new double[optimum.Problem.Rows];
        objectiveOnly[0] = 1;
        noise = NoiseOf(optimum.Multipliers);

        // Noise spoils a difference by noise / bend, and higher terms by about bend / loss; the square root balances them.
        var wanted = Math.Min(loss, Math.Max(Math.Max(LeastBend * loss, Signal * noise), Math.Sqrt(noise * loss)));
        bend = (wanted, Math.Clamp(LocalBend * loss, 4 * wanted, SecondDifference.Latitude * wanted));
        var guess = optimum.Problem.Hessian(optimum.Point, optimum.Multipliers);
        estimate = guess.ToDense(symmetric: true);
        axes = [.. Enumerable.Range(0, optimum.Problem.Size)
            .Select(j => new SecondDifference(optimum, OneAtATime.Direction(optimum, j)))];

        // Once the slope alone has spent the loss, any curvature that is still hidden cannot change the range.
        var slopes = OneAtATime.Slopes(optimum, 0);
        var expected = OneAtATime.Curvatures(optimum, guess);
        Lockstep.Run(optimum.Problem, axes.Select((axis, j) =>
            axis.Measure(bend, Math.Abs(expected[j]), loss / Math.Abs(slopes[j]))));
        ObjectiveDiagonal = Diagonal(objectiveOnly);
        LagrangianDiagonal = Diagonal(optimum.Multipliers);
    }

    public override double[] ObjectiveDiagonal { get; }

    public override double[] LagrangianDiagonal { get; }

    /// <summary>
    /// A difference for each variable that changes no other independent one. A fraction's is measured now, against the balance
    /// of its mixture, and the balance's own is left unmeasured.
    /// </summary>
    public IReadOnlyList<SecondDifference> IndependentAxes()
    {
        if (optimum.Problem.Domain is not { IsRestricted: true } domain)
        {
            return axes;
        }

        var elimination = Elimination.At(optimum.Problem, domain, optimum.Point.X);
        var moves = elimination.Independent.Zip(MeasureEach(elimination.Moves).Moves).ToDictionary();
        return [.. axes.Select((axis, j) => moves.GetValueOrDefault(j) ?? new(optimum, axis.Direction))];
    }

    public override EigenDirection[]? Within(Matrix basis)
    {
        var (moves, lengths) = MeasureEach(basis);
        if (!moves.All(move => move.IsMeasured))
        {
            return null;
        }

        var reduced = MeasurePairs(moves);
        var higherTerms = IsQuiet || !moves.All(move => move.IsCentral) ? Math.Sqrt(bend.Wanted / loss) : bend.Wanted / loss;
        var errors = moves.Select((move, a) =>
            (move.Floor(noise) + (higherTerms * Math.Abs(reduced[a, a]))) * lengths[a] * lengths[a]).ToArray();
        for (var a = 0; a < moves.Length; a++)
        {
            for (var b = 0; b < moves.Length; b++)
            {
                reduced[a, b] *= lengths[a] * lengths[b];
            }
        }

        var principals = Diagonalize(reduced, basis, errors);
        return principals is { Length: > 1 } ? Refine(principals)
            : principals?.Select(only => only with { Floor = moves[0].Floor(noise) * lengths[0] * lengths[0] }).ToArray();
    }

    private bool IsQuiet => noise <= Quiet * loss;

    private double NoiseOf(double[] weights) => weights.Select((weight, row) =>
        Math.Abs(weight) * Math.Max(optimum.Derivatives.Noise[row], Vectors.Epsilon * Math.Abs(optimum.Point.Values[row]))).Sum();

    private double[] Diagonal(double[] weights)
    {
        var level = NoiseOf(weights);
        return Array.ConvertAll(axes, axis =>
            axis.HasNoRoom || Math.Abs(axis.Curvature(weights)) <= axis.Floor(level) ? 0 : axis.Curvature(weights));
    }

    /// <summary>
    /// A difference along each move of a basis, and the multiple of that difference's direction that the move is.
    /// </summary>
    private (SecondDifference[] Moves, double[] Lengths) MeasureEach(Matrix basis)
    {
        var (moves, lengths) = (new SecondDifference[basis.Rows], Vectors.Filled(basis.Rows, 1));
        List<IEnumerable<Request>> work = [];
        for (var a = 0; a < basis.Rows; a++)
        {
            var move = basis.Row(a).ToArray();
            var first = Array.FindIndex(move, entry => entry != 0);
            if (first == Array.FindLastIndex(move, entry => entry != 0))
            {
                (moves[a], lengths[a]) = (axes[first], move[first]);
            }
            else
            {
                moves[a] = new(optimum, move);
                work.Add(moves[a].Measure(bend, Math.Abs(estimate.Quadratic(move))));
            }
        }

        Lockstep.Run(optimum.Problem, work);
        return (moves, lengths);
    }

    /// <summary>The Hessian among measured directions, from the corner that each pair of their steps spans.</summary>
    private Matrix MeasurePairs(SecondDifference[] moves)
    {
        var reduced = new Matrix(moves.Length, moves.Length);
        List<IEnumerable<Request>> work = [];
        for (var a = 0; a < moves.Length; a++)
        {
            reduced[a, a] = moves[a].Curvature(optimum.Multipliers);
            for (var b = 0; b < a; b++)
            {
                work.Add(MeasurePair(a, b));
            }
        }

        Lockstep.Run(optimum.Problem, work);
        return reduced;

        IEnumerable<Request> MeasurePair(int a, int b)
        {
            var (first, second, weights) = (moves[a], moves[b], optimum.Multipliers);
            var bothSides = !IsQuiet && first.IsCentral && second.IsCentral;
            int[] sides = bothSides ? [1, -1] : [1];
            var rise = -first.Rise(weights, bothSides) - second.Rise(weights, bothSides);
            foreach (var side in sides)
            {
                var along = Vectors.Step(optimum.Point.X, side * first.Step, first.Direction);
                var corner = new Request(Vectors.Step(along, side * second.Step, second.Direction));
                yield return corner;
                rise += SecondDifference.Rise(optimum, corner.Answer, weights);
            }

            reduced[a, b] = reduced[b, a] = rise / (sides.Length * first.Step * second.Step);
        }
    }

    private EigenDirection[] Refine(EigenDirection[] principals)
    {
        var again = Array.ConvertAll(principals, principal => new SecondDifference(optimum, principal.Direction));
        Lockstep.Run(optimum.Problem, principals.Index().Where(entry => entry.Item.Curvature < Doubt * entry.Item.Floor)
            .Select(entry => again[entry.Index].Measure(bend, Math.Max(entry.Item.Curvature, entry.Item.Floor))));

        var stiffest = principals.Max(principal => Math.Max(principal.Curvature, principal.Floor));
        return [.. principals.Zip(again, (principal, direct) => !direct.IsMeasured ? principal : principal with
        {
            Curvature = direct.Curvature(optimum.Multipliers),
            Floor = direct.Floor(noise) + (stiffest > 0 ? Leak(principal, stiffest) : 0),
        })];
    }

    /// <summary>
    /// The curvature that a flat direction could seem to have: an eigenvector is off by about error / stiffest, and picks
    /// up the square of that from the stiff directions. One that spends the loss within a typical size is never flat.
    /// </summary>
    private double Leak(EigenDirection principal, double stiffest)
    {
        var reach = new Ray(optimum, principal.Direction).Reach;
        return Math.Min(principal.Floor * principal.Floor / stiffest, 2 * loss / (reach * reach));
    }
}
