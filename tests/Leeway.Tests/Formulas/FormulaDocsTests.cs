namespace Leeway.Tests.Formulas;

public class FormulaDocsTests
{
    [Fact]
    public void Each_example_in_the_reference_has_the_value_shown()
    {
        var examples = File.ReadLines(Repository.PathOf("docs", "formulas.md"))
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells is [_, _, .., ['`', .., '`'], ['`', .., '`'], ""])
            .Select(cells => Dense.RowsOf(cells[^3].Trim('`'), cells[^2].Trim('`')).Values(0, 0, 0, 0))
            .ToList();
        Assert.NotEmpty(examples);
        Assert.All(examples, values => Assert.Equal(values[1], values[0], 1e-15));
    }
}
