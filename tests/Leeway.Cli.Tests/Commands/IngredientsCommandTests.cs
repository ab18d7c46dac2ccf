namespace Leeway.Cli.Tests.Commands;

public class IngredientsCommandTests
{
    [Theory]
    [InlineData("hydrazine", "N2H4(L)")]
    [InlineData("liquid oxygen", "O2(L)")]
    [InlineData("rp-1", "RP-1")]
    [InlineData("ClH4NO4", "NH4CLO4(I)")]
    public void The_closest_match_comes_first(string text, string name) =>
        Assert.Equal(name, Tool.Run(["ingredients", "--json", .. text.Split(' ')]).Text("species/0/name"));

    [Fact]
    public void The_plain_list_has_the_usual_ingredients_and_all_has_the_rest()
    {
        var usual = Tool.Run("ingredients").Prose;

        Assert.Contains("O2(L) O2 31.999 90.17 -12.979 liquid oxygen, LOX", usual);
        Assert.DoesNotContain("ALCL3", usual);
        Assert.Contains("ALCL3", Tool.Run("ingredients", "--all").Prose);
    }

    [Theory]
    [InlineData("N2H5(L)x", 1, "did you mean")]
    [InlineData("--jsno", 2, "unknown option '--jsno'")]
    [InlineData("--thermo lost.inp", 2, "--thermo: cannot read 'lost.inp': there is no such file")]
    public void A_miss_is_explained(string arguments, int exit, string message)
    {
        var printed = Tool.Run(["ingredients", .. arguments.Split(' ')]);

        Assert.Equal(exit, printed.Exit);
        Assert.Contains(message, printed.Error);
    }
}
