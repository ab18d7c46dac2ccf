using CsCheck;
using Leeway.Aerospace.Propellers;
using Leeway.Aerospace.Propellers.Tables;

namespace Leeway.Aerospace.Tests.Propellers;

public class TableTests
{
    private const string Clean = "r/R,c/R,beta\n0.2,0.15,35.5\n0.6,0.2,20\n1,0.05,-1.5\n";

    [Theory]
    [InlineData(Clean)]
    [InlineData("r/R    c/R     beta\r\n0.20   0.150   35.50\r\n0.60   0.200   20.00\r\n1.00   0.050   -1.50\r\n")]
    [InlineData(
        "\uFEFFsep=;\nMy blade, 2024;;\n;;\nr/R;c/R;Beta (°);\n0,2;0,15;35,5;\n;;\n0,6;0,2;20;\n1;0,05;\u22121,5;\nTraced;;")]
    [InlineData("\"r/R\",\"c/R\",\"beta\"\r\"0,2\",\"0,15\",\"35,5\"\r\"0,6\",\"0,2\",20\r1,\"0,05\",\"-1,5\"")]
    [InlineData("note\tbeta_deg\tr_over_R\tchord_over_D\ntip\t-1.5\t100%\t0.025\n\t20°\t60 %\t0.1\nroot\t35.5\t20%\t7.5E-2")]
    [InlineData("# r/R c/R beta [deg]\n0.2 0.15 35.5 # root\n# middle\n0.6 0.2 20\n1 0.05 -1.5")]
    [InlineData("Of r/R , c/R and beta\nShape,,\nr/R,c/R,beta\n# beta c/R r/R\n0.2,0.15,35.5\n0.6,0.2,20\n1,0.05,-1.5")]
    [InlineData("# columns: r/R c/R beta\nbeta,r/R,c/R\n35.5,0.2,0.15\n20,0.6,0.2\n-1.5,1,0.05")]
    [InlineData("r/R,c/R,beta\n-,-,deg\n0.2,0.15,35.5\n0.6,0.2,20\nr/R,c/R,beta\n0.6,0.2,20\n1,0.05,-1.5")]
    [InlineData("| r/R | c/R | beta |\n|---|---|---|\n| 0.2 | 0.15 | 35.5 |\n| 0.6 | 0.2 | 20 |\n| 1 | 0.05 | -1.5 |")]
    [InlineData("0,2 0,15 35,5\n0,6 0,2 20\n1 0,05 -1,5")]
    public void A_blade_reads_the_same_however_it_was_saved(string text) =>
        Assert.Equal([new(0.2, 0.15, 35.5), new(0.6, 0.2, 20), new BladeStation(1, 0.05, -1.5)], BladeTable.Read(text));

    [Theory]
    [InlineData("", 1, 1, "no line of headings")]
    [InlineData("Blade\nr/R,width,beta\n0.2,0.1,30", 2, 1, "no column is headed 'c/R'")]
    [InlineData("radius,angle,width\n0.2,1,0.1\n0.6,1,0.1\n1,1,0.1", 1, 1, "no line of headings")]
    [InlineData("r/R,c/R,beta,twist\n0.2,0.1,30,0", 1, 14, "both give beta")]
    [InlineData(Clean + "0.4, O.1,25", 5, 6, "c/R must be a number, not 'O.1'")]
    [InlineData(Clean + "0.4,NaN,25", 5, 5, "must be a number")]
    [InlineData(Clean + "#DIV/0!,0.1,25", 5, 1, "must be a number")]
    [InlineData(Clean + "#N/A,#N/A,#N/A", 5, 1, "must be a number")]
    [InlineData(Clean + "0.4,,25", 5, 5, "no c/R")]
    [InlineData(Clean + "0.4,0.1", 5, 5, "only 2 of 3")]
    [InlineData(Clean + "0,4,0,1,25", 5, 7, "semicolons")]
    [InlineData(Clean + "0.4;0.1;25", 5, 1, "only 1 of 3")]
    [InlineData(Clean + "127,12,25", 5, 1, "divide lengths by the tip radius")]
    [InlineData(Clean + "0.6,0.1,25", 5, 1, "on line 3 too")]
    [InlineData(Clean + "second blade\n0.4,0.1,25", 5, 1, "not a row of numbers")]
    [InlineData("r/R,c/R,beta\n0.2,0.1,30\n0.4,0.1,25\n0.6,0.1,20", 4, 1, "out to the tip")]
    [InlineData("r/R,c/R,beta\n0.2,0.1,30\n1,0.1,25", 3, 1, "3 rows or more")]
    [InlineData("r/R,c/R,beta\n0.2,0.1,0.6\n0.6,0.1,0.3\n1,0.1,0.2", 2, 1, "radians")]
    [InlineData("r/R,c/R,beta", 1, 1, "3 rows or more")]
    [InlineData("PK\u0003\u0004\0\0", 1, 1, "not a text file")]
    public void A_fault_has_its_place_and_cause(string text, int line, int column, string cause)
    {
        var fault = Assert.Throws<TableException>(() => Blade.Parse(text));

        Assert.Contains(cause, fault.Cause);
        Assert.Equal((line, column), (fault.Line, fault.Column));
    }

    [Fact]
    public void A_polar_may_be_laid_out_as_XFOIL_writes_it()
    {
        var points = PolarTable.Read("""
             Calculated polar for: test
             Mach =   0.000     Re =     0.100 e 6

               alpha    CL        CD       CDp       CM
              ------ -------- --------- --------- --------
               0.000   0.4000   0.01000   0.00500  -0.1000
               2.000   0.6000   0.01200   0.00600  -0.1000
              -2.000   0.2000   0.01100   0.00550  -0.1000
            """);

        Assert.Equal([new(-2, 0.2, 0.011), new(0, 0.4, 0.01), new(2, 0.6, 0.012)], points);
    }

    [Fact]
    public void Radians_are_converted_when_marked_and_refused_when_not()
    {
        const string Rows = "\n-0.1,-0.6,0.01\n0,0,0.01\n0.1,0.6,0.01";

        Assert.Equal(5.72958, PolarTable.Read("alpha (rad),cl,cd" + Rows)[^1].Attack, 1e-5);
        Assert.Equal(5.72958, PolarTable.Read("alpha,cl,cd\nrad,-,-" + Rows)[^1].Attack, 1e-5);
        Assert.Contains("radians", Assert.Throws<TableException>(() => Polar.Parse("alpha,cl,cd" + Rows)).Cause);
    }

    [Fact]
    public void Damaged_text_gives_a_blade_or_a_placed_fault() =>
        Gen.Select(Gen.Int[0, Clean.Length - 4], Gen.Int[0, 4], Gen.String[Gen.Char["01.,;-e#\"( \t\nx%"], 0, 4]).ForAll(
            3000,
            (at, length, put) =>
            {
                var text = Clean.Remove(at, length).Insert(at, put);
                try
                {
                    return double.IsFinite(Blade.Parse(text).At(0.5).Angle);
                }
                catch (TableException fault)
                {
                    return fault.Column <= text.Split('\n')[fault.Line - 1].Length + 1;
                }
            });
}
