namespace Leeway.Evaluation.Differences;

/// <summary>
/// The points of one difference, chosen one round at a time: the other side when a point fails, a shorter step when
/// both do, and a longer one when the outputs show no change at all.
/// </summary>
internal sealed class Stencil
{
    private const int MostFailures = 6;
    private const double Growth = 100;

    /// <summary>A change of up to this many times the noise is as good as none.</summary>
    private const double Audible = 4;

    /// <summary>
    /// Steps to try in turn, as multiples of the length. Each pair of usable ones gives a second-order formula.
    /// </summary>
    private static readonly double[] Multiples = [1, -1, 2, -2, 0.43, -0.43, 0.07, -0.07];

    private readonly int wanted;
    private readonly List<(double Step, IReadOnlyList<double> Outputs)> points = [];
    private readonly List<double> tried = [];
    private readonly bool mayGrow;
    private int failures;

    public Stencil(Move move, double length, bool central, bool mayGrow)
    {
        (Move, wanted, this.mayGrow) = (move, central ? 2 : 1, mayGrow);
        Length = Math.Min(length, Math.Max(move.Ahead, move.Back) / (wanted + 0.5));
    }

    public Move Move { get; }

    public double Length { get; private set; }

    public bool HasGrown { get; private set; }

    /// <summary>Whether every output is as good as the same at every point.</summary>
    public bool IsSilent { get; private set; }

    public bool HasPoints => points.Count > 0;

    public bool IsCentral => points.Count > 1;

    /// <summary>The steps to evaluate next; none when it is finished.</summary>
    public double[] NextSteps()
    {
        double[] steps = failures >= MostFailures || Length == 0 ? [] :
            [.. Multiples.Select(multiple => multiple * Length)
                .Where(step => Move.Fits(step) && !tried.Contains(step))
                .Take(wanted - points.Count)];
        tried.AddRange(steps);
        return steps;
    }

    /// <param name="step">The step that the model really saw; 0 if it was rounded away.</param>
    /// <param name="answer">What came of it.</param>
    public void Record(double step, ModelAnswer answer)
    {
        if (answer.Failure is null && step != 0 && !points.Exists(point => point.Step == step))
        {
            points.Add((step, answer.Outputs));
        }
        else
        {
            failures++;
        }
    }

    /// <summary>Starts again with a longer step if nothing changed and a longer one is allowed.</summary>
    public void GrowIfSilent(IReadOnlyList<double> centre, int[] outputs, double[] noise)
    {
        IsSilent = points.TrueForAll(point =>
            Array.TrueForAll(outputs, output => Math.Abs(point.Outputs[output] - centre[output]) <= Audible * noise[output]));
        var longer = Math.Min(Growth * Length, Math.Min(1, Math.Max(Move.Ahead, Move.Back)) / (wanted + 0.5));
        if (mayGrow && IsSilent && failures == 0 && points.Count == wanted && longer > 2 * Length)
        {
            points.Clear();
            (Length, HasGrown) = (longer, true);
        }
    }

    /// <summary>An output's slope, and how much of the noise in one value it carries for each unit of that noise.</summary>
    public (double Slope, double NoiseGain) Slope(int output, double centre)
    {
        var (a, first) = (points[0].Step, (points[0].Outputs[output] - centre) / points[0].Step);
        if (!IsCentral)
        {
            return (first, 1 / Math.Abs(a));
        }

        var (b, second) = (points[1].Step, (points[1].Outputs[output] - centre) / points[1].Step);
        return (((first * b) - (second * a)) / (b - a), (Math.Abs(b / a) + Math.Abs(a / b)) / Math.Abs(b - a) / 2);
    }

    /// <summary>An output's second derivative along the move. Only for a central stencil.</summary>
    public double Curvature(int output, double centre) =>
        2 * (((points[1].Outputs[output] - centre) / points[1].Step) - ((points[0].Outputs[output] - centre) / points[0].Step))
        / (points[1].Step - points[0].Step);
}
