using System.Text;

namespace Leeway.Studies.Tests;

public sealed class StudyTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("leeway-");

    private string StudyPath => Path.Combine(folder.FullName, "beam.toml");

    public void Dispose() => folder.Delete(recursive: true);

    [Fact]
    public void Positions_do_not_depend_on_how_the_file_was_saved()
    {
        File.WriteAllText(StudyPath, "minimize = \"\"\"\r\nx +\r\n  zzz\"\"\"\r\nvariables.x = 1\r\n", Encoding.Unicode);

        var error = Assert.Throws<StudyException>(() => Study.Load(StudyPath).Evaluate());

        Assert.Equal((StudyPath, 3, 3), (error.Path, error.Line, error.Column));
    }

    [Fact]
    public void A_path_that_is_no_study_says_why()
    {
        Assert.Equal($"{StudyPath}: there is no such file", Assert.Throws<StudyException>(() => Study.Load(StudyPath)).Message);
        Assert.Contains("folder", Assert.Throws<StudyException>(() => Study.Load(folder.FullName)).Cause);

        File.WriteAllText(StudyPath, "variables.x = 1");
        Assert.Contains("did you mean", Assert.Throws<StudyException>(() => Study.Load(StudyPath[..^".toml".Length])).Cause);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused()
    {
        File.WriteAllBytes(StudyPath, new byte[(Study.MostMegabytes << 20) + 1]);

        var error = Assert.Throws<StudyException>(() => Study.Load(StudyPath));
        Assert.Contains($"larger than {Study.MostMegabytes} MB", error.Cause);
    }
}
