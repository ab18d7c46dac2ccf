using Leeway.Numerics;

namespace Leeway.Tests.Methods.Mixtures;

/// <summary>A surface over a mixture whose only peak, of height 300, is known by construction.</summary>
internal sealed record Surface(double[] Peak, Func<double[], double> Height)
{
    public const double Top = 300;

    public string[] Names => [.. Peak.Select((_, k) => $"f{k}")];

    /// <summary>
    /// A dome with steep ridges across it, and curved kinks that meet at the peak. Some ingredients may be absent there.
    /// </summary>
    public static Surface Random(int seed, int size, int creases, int absent = 0)
    {
        var random = new SeededGenerator((ulong)seed);
        double[] Draw(double low, double high) => [.. Enumerable.Range(0, size).Select(_ => random.Between(low, high))];
        double[] peak = [.. Draw(0.3, 1).Select((part, k) => k < absent ? 0 : part)];
        Vectors.Scale(peak, 1 / peak.Sum());
        var (ridge, bends) = (Draw(-1, 1), Draw(50, 400));
        var folds = Enumerable.Range(0, creases)
            .Select(_ => (Normal: Draw(-1, 1), Left: random.Between(50, 400), Right: random.Between(50, 400))).ToList();
        return new(peak, x =>
        {
            var d = Vectors.Step(x, -1, peak);
            var dome = d.Select((away, k) => (bends[k] * away * away * (1 + (away / 2))) + (k < absent ? 20 * away : 0)).Sum();
            var folded = folds.Sum(fold => Vectors.Dot(fold.Normal, d) + (0.3 * d[^1] * d[^1]) is var side && side > 0
                ? fold.Right * side : -fold.Left * side);
            return Top - dome - (5000 * Math.Pow(Vectors.Dot(ridge, d), 2)) - folded;
        });
    }

    public (Problem Problem, RecordingModel Model) Pose(double[]? starts = null)
    {
        var model = new RecordingModel(Names, ["height"], x => Height(x) is var height && double.IsNaN(height) ? null : [height]);
        var problem = new Problem();
        problem.Mixture("blend", [.. Names.Select((name, k) => problem.Variable(name, starts?[k] ?? k + 1))]);
        problem.Model("m", model, Names.ToDictionary(name => name));
        problem.Maximize("m.height");
        return (problem, model);
    }
}
