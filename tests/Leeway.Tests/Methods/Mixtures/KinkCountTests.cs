namespace Leeway.Tests.Methods.Mixtures;

/// <summary>Prints the evaluation counts that the manual gives, and guards their order.</summary>
public class KinkCountTests(ITestOutputHelper output)
{
    private const int Seeds = 7;

    [Theory]
    [InlineData(3, 1, 0)]
    [InlineData(3, 2, 0)]
    [InlineData(5, 2, 0)]
    [InlineData(10, 1, 3)]
    public void On_creases_the_mixture_method_takes_fewer_evaluations_than_sqp(int size, int creases, int absent)
    {
        int Median(string method) => Enumerable.Range(1, Seeds).Select(seed =>
        {
            var result = Surface.Random(seed, size, creases, absent).Pose().Problem
                .Solve(new() { Method = method, Depth = Depth.None });
            Assert.Equal(Surface.Top, result.Objective!.Value, 2e-3);
            return result.Evaluations.Search;
        }).Order().ElementAt(Seeds / 2);

        var (climbed, other) = (Median("mixture"), Median("sqp"));

        output.WriteLine($"{size} ingredients, {creases} creases: mixture {climbed}, sqp {other}");
        Assert.InRange(climbed, size, other);
    }
}
