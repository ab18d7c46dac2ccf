using System.Text.Json;

namespace Leeway.Cli.Tests.Sweep;

/// <summary>A study with a known trade curve, and ways to run a sweep and read its JSON.</summary>
internal static class Swept
{
    /// <summary>
    /// The point nearest to (p, p). It is (p, p) up to p = 1, then (1, p) on x's bound up to p = cap - 1, and then (1, cap - 1),
    /// or on the constraint alone if that is nearer. With cap below 0 there is no design.
    /// </summary>
    public const string Corner = """
        title = "Corner"
        minimize = "(x - p)^2 + (y - p)^2"
        [variables]
        x = { start = 0.2, min = 0, max = 1, unit = "m" }
        y = { start = 0.1, min = 0 }
        [parameters]
        p = 0.5
        cap = 3
        [constraints]
        total = "x + y <= cap"

        """;

    public static Printed Of(string study, string options, params string[] more) =>
        Tool.RunText("sweep", study, [.. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), .. more]);

    /// <summary>The text of the file that an option writes.</summary>
    public static string FileOf(string option, string study, string options)
    {
        using var folder = new Scratch();
        var path = folder.Write("output", "");
        var printed = Of(study, options, option, path);
        Assert.True(printed.Exit < 2, printed.Error);
        return File.ReadAllText(path);
    }

    /// <summary>The value at a path in each point, as text.</summary>
    public static string[] Texts(this Printed printed, string path) => [.. Each(printed, path).Select(Flat)];

    public static double[] Numbers(this Printed printed, string path) =>
        [.. Each(printed, path).Select(item => item.GetDouble())];

    /// <summary>Each change as "FROM TO +ADDED -REMOVED".</summary>
    public static string[] Changes(this Printed printed) =>
    [
        .. printed["changes"].EnumerateArray().Select(change => $"{change.GetProperty("from")} {change.GetProperty("to")} "
            + $"+{Flat(change.GetProperty("added"))} -{Flat(change.GetProperty("removed"))}"),
    ];

    private static IEnumerable<JsonElement> Each(Printed printed, string path) => printed["points"].EnumerateArray()
        .Select(point => path.Split('/').Aggregate(point, (node, key) => node.GetProperty(key)));

    private static string Flat(JsonElement item) =>
        item.ValueKind == JsonValueKind.Array ? string.Join(',', item.EnumerateArray()) : item.ToString();
}
