using System.IO.Compression;
using System.Text;
using Leeway.Studies.Tables;

namespace Leeway.Studies.Tests.Tables;

public class WorkbookTests
{
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private const string Rows = """
        <row r="1"><c r="B1" t="inlineStr"><is><t>Pump test, 1450 rpm</t></is></c></row>
        <row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c></row>
        <row r="4"><c r="A4" s="1"/><c r="B4"><v>1.125</v></c><c r="C4" t="str"><f>A1</f><v>51,5</v></c></row>
        <row r="6"><c r="B6"><f>1/3</f><v>0.33333333333333331</v></c><c><v>-2E-3</v></c></row>
        """;

    [Fact]
    public void A_sheet_gives_its_stored_values_wherever_the_table_stands()
    {
        var (table, notes) = Read(Book(Rows), "curves");

        Assert.Equal(["Flow (m3/h)", "head"], table.Columns.Select(column => column.Heading.Text));
        Assert.Equal([1.125, 1.0 / 3], table.Columns[0].Numbers);
        Assert.Equal([51.5, -0.002], table.Columns[1].Numbers);
        Assert.Empty(notes);
    }

    [Fact]
    public void Without_a_name_the_first_sheet_that_is_shown_is_read_with_a_note() =>
        Assert.Contains("'Curves'", Assert.Single(Read(Book(Rows), null).Notes));

    [Theory]
    [InlineData("""<c r="C9" t="e"><v>#DIV/0!</v></c>""", "'#DIV/0!' is not a number")]
    [InlineData("""<c r="C9"><f>2*B9</f></c>""", "the formula '=2*B9' has no value")]
    public void A_bad_cell_is_named_by_sheet_row_and_column(string cell, string cause)
    {
        var table = Read(Book($"""{Rows}<row r="9"><c r="B9"><v>7</v></c>{cell}</row>"""), "Curves").Table;

        Assert.StartsWith($"in p.xlsx[Curves], row 9, column 3 ('head'), {cause}", table.Columns[1].Complaint(2));
    }

    [Theory]
    [InlineData(Rows, "Curve", "did you mean 'Curves'?")]
    [InlineData(Rows + "<row", "Curves", "not a sound .xlsx")]
    [InlineData("""<row r="2000000000"><c><v>1</v></c></row>""", "Curves", "not a sound .xlsx")]
    [InlineData("""<row><c t="s"><v>99</v></c></row>""", "Curves", "not a sound .xlsx")]
    public void A_workbook_that_cannot_be_read_is_refused(string rows, string sheet, string cause) =>
        Assert.Contains(cause, Assert.Throws<StudyException>(() => Read(Book(rows), sheet)).Message);

    [Theory]
    [InlineData("2.000", 2000)]
    [InlineData("1,250", 1.25)]
    public void A_number_typed_as_text_has_the_mark_of_the_others_that_were(string typed, double value)
    {
        var book = Book($"""{Rows}<row r="9"><c r="B9"><v>7</v></c><c t="inlineStr"><is><t>{typed}</t></is></c></row>""");

        Assert.Equal(value, Read(book, "Curves").Table.Columns[1].Numbers[2]);
        Assert.Equal(1.125, Read(book, "Curves").Table.Columns[0].Numbers[0]);
    }

    [Fact]
    public void A_map_s_first_row_is_not_taken_for_its_damaged_header() => Assert.Contains(
        "fuel.csv:2:1: no header of a map",
        Assert.Throws<StudyException>(() => TableFile.Read(
            "rpm,2O,50\n1000,400,300\n2000,380,240\n3000,390,250"u8.ToArray(), "fuel.csv", null, default)).Message);

    [Fact]
    public void A_map_has_one_axis_down_its_side_and_the_other_along_its_top()
    {
        var text = "Fuel use\n;;;\n;rpm / torque;20;50,5\n;1000;400;300\n;2000;380;240\n"u8.ToArray();
        var problem = new Problem();
        problem.AddTable("fuel", TableFile.Read(text, "fuel.csv", null, default).Table);
        problem.Minimize("interpolate(fuel, 1250, 35.25)");

        Assert.Equal((0.75 * 350) + (0.25 * 310), problem.Evaluate().Objective);
    }

    private static TableFile Read(byte[] book, string? sheet) => TableFile.Read(book, "p.xlsx", ["flow", "head"], default, sheet);

    private static byte[] Book(string rows)
    {
        static string Link(string id, string kind, string target) =>
            $"""<Relationship Id="{id}" Type="{Links}/{kind}" Target="{target}"/>""";
        (string Name, string Text)[] parts =
        [
            ("_rels/.rels", $"<Relationships>{Link("a", "officeDocument", "xl/workbook.xml")}</Relationships>"),
            ("xl/_rels/workbook.xml.rels", $"""
                <Relationships>{Link("a", "worksheet", "old.xml")}{Link("b", "worksheet", "/xl/new.xml")}
                {Link("c", "sharedStrings", "strings.xml")}</Relationships>
                """),
            ("xl/workbook.xml", $"""
                <workbook xmlns:r="{Links}"><sheet name="Old" state="hidden" r:id="a"/><sheet name="Curves" r:id="b"/></workbook>
                """),
            ("xl/strings.xml", """
                <sst><si><r><t>Flow</t></r><r><t xml:space="preserve"> (m3/h)</t></r></si>
                <si><t>head</t><rPh><t>hint</t></rPh></si></sst>
                """),
            ("xl/new.xml", $"<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ];
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in parts)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(Encoding.UTF8.GetBytes(text));
            }
        }

        return bytes.ToArray();
    }
}
