using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>A direction among the free variables along which slopes are wanted.</summary>
/// <param name="Variable">The variable, if it moves alone; otherwise null.</param>
/// <param name="Direction">The change of each free variable for one unit, which is about one scale.</param>
/// <param name="Back">How far it may go backward without leaving the region in which models may be run.</param>
/// <param name="Ahead">How far it may go forward.</param>
internal sealed record DifferenceDirection(int? Variable, double[] Direction, double Back, double Ahead)
{
    /// <summary>A heading for each row of directions that are given in scales.</summary>
    public static List<DifferenceDirection> Along(
        Matrix directions, double[] design, double[] scales, Func<double[], double[], double> room) =>
        [.. Enumerable.Range(0, directions.Rows).Select(k =>
        {
            var scaled = directions.Row(k).ToArray();
            double[] direction = [.. scaled.Select((share, j) => share * scales[j])];
            var lone = scaled.Count(share => share != 0) == 1 ? Array.IndexOf(scaled, 1) : -1;
            return new DifferenceDirection(
                lone < 0 ? null : lone,
                direction,
                room(design, Array.ConvertAll(direction, change => -change)),
                room(design, direction));
        })];
}
