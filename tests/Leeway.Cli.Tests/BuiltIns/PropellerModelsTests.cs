using System.Text;
using Leeway.Aerospace.Propellers;
using Leeway.Cli.BuiltIns;

namespace Leeway.Cli.Tests.BuiltIns;

public class PropellerModelsTests
{
    private const string Geometry = "r/R,c/R,beta\n0.2,0.15,35.5\n0.6,0.2,20\n1,0.05,12\n";

    private const string Study = """
        variables.j = 0.4
        [models.m]
        use = "propeller"
        blades = 2
        geometry = "blade.csv"
        polar = "polar.csv"
        inputs.advance_ratio = "j"
        """;

    [Theory]
    [InlineData("utf-16")]
    [InlineData("latin1")]
    public void A_spreadsheet_s_file_gives_the_same_answer(string encoding)
    {
        var saved = "Hélice;;\r\nr/R;c/R;beta [°]\r\n0,2;0,15;35,5\r\n0,6;0,2;20\r\n1;0,05;12\r\n";
        var (clean, found) = (Eval(Study, Geometry), Eval(Study, saved, Encoding.GetEncoding(encoding)));

        Assert.Equal(clean.Number("outputs/m.thrust_coefficient"), found.Number("outputs/m.thrust_coefficient"));
    }

    [Theory]
    [InlineData("[2, '-j']")]
    [InlineData("'t'")]
    [InlineData("{ size = 2, formula = 't[i]' }")]
    public void An_array_of_twists_at_each_operating_point_is_the_same_as_its_numbers(string twist)
    {
        var numbers = Eval(Study + "\ninputs.twist_1 = 2\ninputs.twist_2 = -0.4", Geometry);
        var points = Study.Replace("\"j\"", "'j * k / 2'") + $"\neach = 'k in 1..2'\ninputs.twist = {twist}";
        var arrays = Eval("parameters.t = [2, -0.4]\n" + points, Geometry);

        Assert.Equal(numbers.Number("outputs/m.efficiency"), arrays.Number("outputs/m[2].efficiency"));
    }

    [Theory]
    [InlineData("0.6,0.2", "0.6,wide", "blade.csv:3:5: c/R must be a number, not 'wide'")]
    [InlineData("\"blade.csv", "\"lost.csv", "lost.csv': there is no such file")]
    [InlineData("\"blade.csv", "\".", "it is a folder")]
    [InlineData("\"polar.csv", "\"blade.csv", "blade.csv:1:1: found no line of headings; the table needs alpha, cl, cd")]
    [InlineData("blades = 2", "blades = 2.5", "study.toml:4:10: 'models.m.blades' must be a whole number from 1 to 100")]
    [InlineData("use = \"propeller\"", "use = \"propfan\"\nrings = 9999", "study.toml:4:9: 'models.m.rings' must be a whole")]
    public void A_fault_names_its_file_and_place(string right, string wrong, string message)
    {
        var printed = Eval(Study.Replace(right, wrong), Geometry.Replace(right, wrong));

        Assert.Equal(2, printed.Exit);
        Assert.Contains(message, printed.Error);
    }

    [Fact]
    public void The_names_that_users_are_told_are_the_models_own()
    {
        Model[] models = [new Propeller(2, Blade.Swept, Polar.Estimated), new Propfan(8)];

        Assert.All(PropellerModels.All.Zip(models), pair =>
        {
            Assert.Equal(pair.Second.Inputs, pair.First.Inputs.Select(input => input.Name).Except(pair.Second.NamedArrays.Keys));
            Assert.Equal(pair.Second.Outputs, pair.First.Outputs.Select(output => output.Name));
        });
    }

    private static Printed Eval(string study, string geometry, Encoding? encoding = null)
    {
        using var folder = new Scratch();
        File.WriteAllText(folder.Write("blade.csv", ""), geometry, encoding ?? Encoding.UTF8);
        folder.Write("polar.csv", "alpha,cl,cd\n-10,-0.6,0.03\n0,0.4,0.01\n12,1.3,0.04");
        return Tool.Run("eval", folder.Write("study.toml", study), "--json");
    }
}
