using Leeway.Problems;

namespace Leeway.Tests.Problems;

public class SpellingTests
{
    [Theory]
    [InlineData("minimise", "minimize")]
    [InlineData("mxa", "max")]
    [InlineData("strat", "start")]
    [InlineData("variable", "variables")]
    [InlineData("D", "d")]
    [InlineData("q", null)]
    [InlineData("objective", null)]
    [InlineData("", null)]
    public void The_nearest_word_is_offered_only_when_it_is_near(string word, string? expected) =>
        Assert.Equal(expected, Spelling.Nearest(word, ["maximize", "minimize", "min", "max", "start", "variables", "d"]));
}
