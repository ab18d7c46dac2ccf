using System.Globalization;
using System.Text;
using CsCheck;
using Leeway.Studies.Tables;

namespace Leeway.Studies.Tests.Tables;

public class TableFileTests
{
    [Theory]
    [InlineData("flow,head\n0,52\n1500,-1.5\n")]
    [InlineData("Pump test, 1450 rpm\r\n\r\nflow;head\r\n0;52\r\n1500;-1,5\r\n;;\r\n")]
    [InlineData("flow and head, as measured\nFlow (m3/h)\tHead [m]\n0\t52\n\n1,500\t\u22121.5")]
    [InlineData("# flow head\nflow   head\nm3/h   m\n-----  ----\n0  52\n1.5e3  -1.5\n")]
    [InlineData("\"flow\",\"head\",note\n\"0\",\"52\",\"two\nlines\"\n\"1,500.0\",(1.5),\nMeasured in May\n")]
    [InlineData("flow,head\n\uFF10,52\n1500,\uFF0D\uFF11\uFF0E\uFF15\n")]
    [InlineData("sep=;\nhead;flow\n52;0\n-1,5;1.500\n")]
    public void A_table_is_read_however_it_was_saved(string text)
    {
        var table = Read(text).Table;

        Assert.Equal([0, 1500], table.Find("flow").Single().Numbers);
        Assert.Equal([52, -1.5], table.Find("head").Single().Numbers);
    }

    [Fact]
    public void Any_numbers_come_back_exactly() => Gen.Double[-1e9, 1e9].Array[2].Array[1, 8].Select(Gen.Bool).Sample(
        (rows, isGerman) =>
        {
            var lines = rows.Select(row => string.Create(CultureInfo.InvariantCulture, $"{row[0]:E16},{row[1]:E16}"));
            var text = "flow,head\n" + string.Join('\n', lines);
            var table = Read(isGerman ? text.Replace(',', ';').Replace('.', ',') : text).Table;

            Assert.Equal(rows.Select(row => row[1]), table.Find("head").Single().Numbers);
        },
        seed: "0000000000a1", iter: 50, threads: 1);

    [Fact]
    public void Columns_of_text_are_kept()
    {
        var table = Read("size,flow,head\n60.3 x 4,1,2\n\"2\"\" pipe\",3,4\n").Table;

        Assert.Equal(["60.3 x 4", "2\" pipe"], Enumerable.Range(0, table.Rows).Select(table.Columns[0].TextAt));
    }

    [Fact]
    public void A_total_is_left_out_with_a_note()
    {
        var (table, notes) = Read("name,flow,head\na,1,2\nb,3,4\nTotal,4,6\n");

        Assert.Equal(2, table.Rows);
        Assert.Contains("Row 4 of pump.csv", Assert.Single(notes));
    }

    [Theory]
    [InlineData("flow,head\n1,2\n3,4 m\n", "pump.csv, row 3, column 2 ('head'), '4 m' is not a number; a unit belongs")]
    [InlineData("title\nflow,head\n1,2\n3,\n", "pump.csv, row 4, column 2 ('head'), the cell is empty")]
    [InlineData("flow;head\n1;2\n3;1.250\n", "row 3, column 2 ('head'), the mark in '1.250' may group thousands")]
    public void A_bad_cell_is_named_when_a_formula_uses_it(string text, string cause)
    {
        Problem Using(string formula)
        {
            var problem = new Problem();
            problem.AddTable("pump", Read(text).Table);
            problem.Minimize(formula);
            return problem;
        }

        Assert.Equal(6, Using("sum(pump.flow[i] for i in 1..pump.rows) + pump.head[1]").Evaluate().Objective);
        Assert.Contains(cause, Assert.Throws<ProblemException>(() => Using("pump.head[2]").Evaluate()).Message);
    }

    [Theory]
    [InlineData("flow,head\n1,2\n3,4,5\n6,7\n", "pump.csv:3:5: this row has 3 cells for 2 columns")]
    [InlineData("flow,head\n", "there are no rows below this header")]
    [InlineData("1,2\n3,4\n", "no line of headings")]
    public void A_file_that_is_no_table_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<StudyException>(() => Read(text)).Message);

    private static TableFile Read(string text) =>
        TableFile.Read(Encoding.UTF8.GetBytes(text), "pump.csv", ["flow", "head"], default);
}
