using Leeway.Studies.Text;

namespace Leeway.Studies.Tests;

/// <summary>Studies given as text.</summary>
internal static class Sample
{
    public static Study Read(string text, StudyOverrides? overrides = null) =>
        Study.Parse(new SourceText("s.toml", text), overrides);

    /// <summary>Asserts that the study is refused where the mark "§" stands, for a cause with these words.</summary>
    public static void AssertRefused(string marked, string cause)
    {
        var before = marked[..marked.IndexOf('§')].Split('\n');
        var error = Assert.Throws<StudyException>(() => Read(marked.Replace("§", "")).Evaluate());

        Assert.Contains(cause, error.Cause);
        Assert.Equal($"s.toml:{before.Length}:{before[^1].EnumerateRunes().Count() + 1}: {error.Cause}", error.Message);
    }
}
