using Leeway.Studies.Programs.Files;

namespace Leeway.Studies.Tests.Programs;

/// <summary>An output is read rightly or refused, and never taken from part of a token or from another line.</summary>
public class MisreadTests
{
    private const string Table = "iter loss residual\n1 9 0.1\n2 2.5 0.01\n";

    [Theory]
    [InlineData("Y={number}", "Y=1.234-3", 1.234e-3)]
    [InlineData("Y={number}", "Y=1.234+12 Pa", 1.234e12)]
    [InlineData("Y={number}", "Y=1.2345E 03", 1234.5)]
    [InlineData("Y={number}", "Y=1.2345 E+03", 1234.5)]
    [InlineData("Y={number}", "Y=2.5kg", 2.5)]
    [InlineData("Y={number}", "Y=2.5%.", 2.5)]
    [InlineData("Y={number}", "Y=2.5.", 2.5)]
    [InlineData("Y={number}k", "Y=4.7k", 4.7)]
    [InlineData("Y={number}", "Y=1\nY=\e[1;31m2.5\e[0m", 2.5)]
    [InlineData("^Y={number}$", "Y=1\n\e[32mY=2.5\e[0m", 2.5)]
    [InlineData(@"Y=\e\[1m{number}", "Y=\e[1m2.5", 2.5)]
    [InlineData("Y={number}", "Y=pending\nY=2.5", 2.5)]
    [InlineData("Y={number} mm", "Y=2.5 mm\nY=0.1 in", 2.5)]
    [InlineData(@"Y=([\d.]+)", "Y=2.5e-3", 2.5e-3)]
    [InlineData("Y.*{number}", "Y is -12.5", -12.5)]
    [InlineData("{number} Hz", "1.5E 03 Hz\nall in Hz", 1500)]
    [InlineData("mass{number}", "mass 2.5\nmass matrix written\nmassive\nmass flow = 3", 2.5)]
    [InlineData("L ={number}", "L = 2.5\nMODEL = done", 2.5)]
    [InlineData(@"LAST[\s\S]*?Y={number}", "Y=lost\nLAST\nY=2.5\nY=lost", 2.5)]
    [InlineData("CD ={number}", " a = 2.000  CL = 0.7\n Cm = -0.05  CD = 0.00574  =>  CDf = 0.004", 0.00574)]
    [InlineData(@"^\s*Cd\s*:{number}", "  Cd : 9\n  Cd : 2.5 (pressure: 2 viscous: 0.5)\n  Cd(f) : 1\nEnd", 2.5)]
    [InlineData("^{number}", "2.5\nDone", 2.5)]
    [InlineData(@"Y:\s*{number}", "Y:\n1\nY:\n2.5", 2.5)]
    [InlineData("^.{4}{number}", "1.002.50", 2.5)]
    public void A_pattern_reads_the_whole_token(string pattern, string text, double value) =>
        Assert.Equal(value, new PatternRule(pattern, -1).Read(text));

    [Theory]
    [InlineData("4.7k")]
    [InlineData("10meg")]
    [InlineData("950mV")]
    [InlineData("4k7")]
    [InlineData("1.5E+")]
    [InlineData("1_000")]
    [InlineData("0x1F")]
    [InlineData("1.234.567")]
    [InlineData("3/4")]
    [InlineData("1:30")]
    [InlineData("12-3")]
    [InlineData("12.5-")]
    [InlineData("1.5+2.0i")]
    [InlineData("1.2 x 10^3")]
    [InlineData("diverged")]
    [InlineData("NaNQ")]
    [InlineData("unknown")]
    [InlineData("<0.5")]
    [InlineData("#####")]
    [InlineData("--")]
    public void A_last_value_that_is_no_number_is_quoted(string token) => Assert.All(
        ["Y ={number}", "Y ={number}$", "Y ={number} N", @"Y =\s*{number}.*", "Y = ([-0-9.]+)"],
        pattern => Assert.Contains($"'{token}'", Refusal(new PatternRule(pattern, -1), $"Y = 1 N\nY = 1\nY = {token}\n")));

    [Theory]
    [InlineData("Y={number}", -1, "Y=1\nY=  \n", "blank")]
    [InlineData(@"Y=\s*{number}", -1, "Y=1\nY=\n12 steps", "blank")]
    [InlineData("Y={number}", 2, "Y=1\nY=lost\nY=3", "'lost'")]
    [InlineData("Y={number}", -2, "Y=1\nY=lost\nY=3", "'lost'")]
    [InlineData("drag{number}", -1, "drag 1\ndrag stalled", "'stalled'")]
    [InlineData("drag{number}", -1, "drag 1\ndrag", "blank")]
    [InlineData("drag{number}", -1, "drag 1\ndrag did not converge", "'did not converge'")]
    [InlineData("drag{number}", -1, "step 1 drag 1\nstep 2 drag went astray", "'went astray'")]
    [InlineData(@"^ *\d+ +{number}", -1, " 1 0.5\n 2 stalled", "'stalled'")]
    [InlineData(@"RUN[\s\S]*Y={number}", -1, "RUN\nY=1\nY=lost", "'lost'")]
    [InlineData(@"CASE 1[\s\S]*?Y={number}", -1, "CASE 1\nY=lost\nCASE 2\nY=1", "'lost'")]
    [InlineData("{number} Hz", -1, "1 Hz\nNaNQ Hz", "'NaNQ'")]
    [InlineData("{number} Hz", -1, "1,234.5 Hz", "thousands")]
    public void No_other_line_stands_in_for_a_lost_value(string pattern, int match, string text, string cause) =>
        Assert.Contains(cause, Refusal(new PatternRule(pattern, match), text));

    [Theory]
    [InlineData(Table + "Elapsed 12 s")]
    [InlineData(Table + "Run completed normally")]
    [InlineData(Table + "\nmode hz damping\n1 50 0.1\n2 70 0.1")]
    [InlineData(Table + "\nNatural frequencies\nmode hz\n1 50\n2 70")]
    [InlineData(Table + "\n# mode hz damping\n1 50 0.1")]
    [InlineData("iter,loss\n1,2.5\nnode,sag\n7,50")]
    [InlineData("case,loss\nhot,9\ncold,2.5\n\npart,mass\nwing,50")]
    [InlineData("iter loss residual\n1 9 0.1\nWarning: the step was cut\n2 2.5 0.01")]
    [InlineData("iter loss residual\n1 9 0.1\nthe loss is still falling\n2 2.5 0.01")]
    [InlineData("t loss\ns W\n1 9\n\nPage 2 of the run\nt loss\ns W\n2 2.5")]
    [InlineData("t loss\n\ns W\n\n1 9\n\n2 2.5\n\n")]
    [InlineData("# Forces\n# Time \tloss \tCl\n1 \t9 \t0\n2 \t2.5 \t0\n")]
    [InlineData("date,loss,state\n2024-01-02 10:00,9,running\n2024-01-01 11:00,2.5,done")]
    [InlineData(" Mach = 0.000  Re = 1.000 e 6\n\n alpha  loss  CD\n ------ ----- ---\n 4.0  9  0.01\n -2.0  2.5  0.01\n")]
    [InlineData("iter loss\n1 9\n\e[1m2 2.5\e[0m")]
    [InlineData("| t | loss |\n|---|---|\n| 1 | 9 |\n| 2 | 2.5 |\n+---+---+\nDone in 3 s")]
    [InlineData("\"a\nnote\",loss\n\"one\n7,8\",9\n\"say \"\"two\"\"\nloss\",2.5")]
    [InlineData("loss,note\n2.5,\"fine\n7,8\"")]
    [InlineData("\"Open title\n\"t\",\"loss\"\n1,2.5")]
    public void A_table_ends_with_its_last_row(string text) => Assert.Equal(2.5, new CsvRule("loss", -1).Read(text));

    [Theory]
    [InlineData(Table + "3 diverged 0.1", "'diverged'")]
    [InlineData(Table + "3 0.5", "has 2 cells")]
    [InlineData(Table + "3 12 seconds", "may be no row")]
    [InlineData(Table + "Total 11.5 0.11", "may be no row")]
    [InlineData(Table + "Solver diverged at step 3", "followed by 'Solver diverged")]
    [InlineData(Table + "mode hz damping\n1 50 0.1", "follows 'mode hz damping'")]
    [InlineData(Table + "iter loss residual", "no row under it")]
    [InlineData(Table + "\nstep loss\n1 stalled", "more than one table")]
    [InlineData("iter,loss\n1,9\n2,", "blank")]
    [InlineData("case,loss\nhot,9\ncold,stalled", "'stalled'")]
    [InlineData("case,loss\nhot,9\npart,mass\nwing,50", "may be no row")]
    [InlineData("case,loss\nhot,9\ncold,2\nTotal,11", "seems to be a total")]
    [InlineData("step,loss\n1,9\n2,2\n,11", "seems to be a total")]
    [InlineData("iter loss\n1 stalled\n\nmode hz\n1 50", "'stalled'")]
    [InlineData("iter loss\n\nmode hz\n1 50", "follows 'mode hz'")]
    [InlineData("iter loss residual\nElapsed 12 s", "closing line")]
    [InlineData("loss\n9\nstalled", "'stalled'")]
    public void A_doubtful_end_of_a_table_is_refused(string text, string cause) =>
        Assert.Contains(cause, Refusal(new CsvRule("loss", -1), text));

    [Fact]
    public void Rows_are_counted_within_the_table()
    {
        Assert.Contains("no row 3", Refusal(new CsvRule("loss", 3), Table + "Elapsed 12 s"));
        Assert.Contains("other lines follow", Refusal(new CsvRule("loss", -2), Table + "Elapsed 12 s"));
        Assert.Equal(2.5, new CsvRule("loss", -2).Read(Table + "Total 11.5 0.11"));
    }

    [Theory]
    [InlineData("^GRID", "GRID1.00002.5-33.0000", 2.5e-3)]
    [InlineData(@"STRESS\n", "STRESS\n1234567890  2.5678", 2.5)]
    public void Fixed_columns_part_numbers_that_touch(string pattern, string text, double value) =>
        Assert.Equal(value, new FieldRule(pattern, -1, 11, 15).Read(text));

    [Theory]
    [InlineData("GRID      1.0\nGRID", "blank")]
    [InlineData("GRID      1 2.5", "'1 2.5'")]
    [InlineData("GRID\t     2.5", "tab")]
    public void Fixed_columns_hold_one_number(string text, string cause) =>
        Assert.Contains(cause, Refusal(new FieldRule("^GRID", -1, 11, 15), text));

    private static string Refusal(OutputRule rule, string text) => Assert.Throws<FormatException>(() => rule.Read(text)).Message;
}
