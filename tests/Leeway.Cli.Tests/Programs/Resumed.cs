using System.Text.Json.Nodes;

namespace Leeway.Cli.Tests.Programs;

internal static class Resumed
{
    /// <summary>A good result's JSON without its notes, which say where the evaluations came from.</summary>
    public static string WithoutNotes(this Printed printed)
    {
        Assert.True(printed.Exit == 0, printed.Out + printed.Error);
        var result = JsonNode.Parse(printed.Out)?.AsObject() ?? [];
        result.Remove("notes");
        return result.ToJsonString();
    }
}
