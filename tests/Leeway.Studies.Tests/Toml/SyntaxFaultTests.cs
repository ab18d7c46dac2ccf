using CsCheck;

namespace Leeway.Studies.Tests.Toml;

public class SyntaxFaultTests
{
    [Theory]
    [InlineData("[variables]\nx = §1,5", "decimal comma; write '1.5'")]
    [InlineData("[variables]\nx = { start = §0,05, min = 0 }", "decimal comma; write '0.05'")]
    [InlineData("[variables]\nx = { start = 1, max = §2,5 }", "write '2.5'")]
    [InlineData("[parameters]\nload = §50,000", "or '50000' if the comma marks thousands")]
    [InlineData("[parameters]\nload = §1,250,000", "write '1250000'")]
    [InlineData("[parameters]\nload = §1.250,5", "write '1250.5'")]
    [InlineData("[variables]\nx = §.5", "write 0.5")]
    [InlineData("[variables]\nx = { start = §5., min = 0 }", "write 5")]
    [InlineData("[variables]\nx = §−1", "not a minus sign")]
    [InlineData("[variables]\nx =§\u00A01", "special space")]
    [InlineData("[variables]\n§länge = 1", "needs quotes")]
    [InlineData("[variables]\nx = §1e999", "too large")]
    [InlineData("minimize = §x^2 + 1", "needs quotes")]
    [InlineData("minimize = §“x”", "curly quote")]
    [InlineData("minimize = §\"x + 1\n[variables]", "not closed")]
    [InlineData("title = \"C:§\\", "ends after this backslash")]
    [InlineData("§```toml\ntitle = 'a'\n```", "Markdown")]
    [InlineData("title = 'a'\nPK§\0\0", "not a text file")]
    [InlineData("[variables]\nx = 1\n§x = 2", "'variables.x' is already given on line 2")]
    [InlineData("[variables]\nx = 1\n[§variables]\ny = 2", "already given on line 1")]
    [InlineData("[variables]\nx = { start = 1 }\n§x.min = 0", "already given on line 2")]
    public void A_slip_is_named_where_it_stands(string marked, string cause) => Sample.AssertRefused(marked, cause);

    [Fact]
    public void Other_faults_get_the_parser_s_words_and_line()
    {
        var error = Assert.Throws<StudyException>(() => Sample.Read("title = '1,5'\n[variables\nx = 1"));

        Assert.Equal(2, error.Line);
        Assert.StartsWith("not valid TOML", error.Cause);
    }

    [Theory]
    [InlineData("a = ", "[", "")]
    [InlineData("a = ", "{b=", "")]
    [InlineData("", "a.", "a = 1")]
    [InlineData("[", "a.", "a]")]
    public void Deep_nesting_is_refused(string head, string level, string tail)
    {
        var error = Assert.Throws<StudyException>(
            () => Sample.Read("title = 'a'\n" + head + string.Concat(Enumerable.Repeat(level, 200_000)) + tail));

        Assert.Contains("nested more than 64 deep", error.Cause);
        Assert.Equal(2, error.Line);
    }

    [Fact]
    public void A_damaged_study_is_read_or_refused_with_a_position()
    {
        const string Whole = """
            title = "A \"b\" \u00e9"
            minimize = '''
            (x - 1)^2 + y'''
            [variables]
            x = { start = 1.5, min = -2, unit = "m" }
            y.start = 2e0
            [constraints]
            c = { rule = "x + \
               y >= 1", tolerance = 1e-3 }
            [leeway]
            loss = "1%"
            """;
        var damage = Gen.Select(Gen.Int[0, Whole.Length - 4], Gen.Int[0, 4], Gen.Char["[]{}=,.\"'\\#\n -:0eUxé"].Array[0, 3]);
        damage.Select((at, removed, added) => Whole.Remove(at, removed).Insert(at, new string(added))).ForAll(
            3000,
            text => Record.Exception(() => Sample.Read(text).Evaluate()) is null or StudyException { Line: not null });
    }
}
