using Leeway.Cli.Terminal;
using Leeway.Problems;

namespace Leeway.Cli.Sections;

/// <summary>A long array, which the screen gives one line in place of a line for each element.</summary>
/// <param name="Name">Without its indices.</param>
/// <param name="Elements">In their order.</param>
internal sealed record ArraySummary(string Name, List<KeyValuePair<string, double>> Elements)
{
    /// <summary>An array of up to this many elements is listed whole, and a longer one by a few of them.</summary>
    private const int Short = 12, Few = 3;

    /// <summary>Parts the long arrays from everything else.</summary>
    public static (List<ArraySummary> Arrays, List<KeyValuePair<string, double>> Others) Split(
        IReadOnlyDictionary<string, double> values)
    {
        var arrays = values.Count <= Short ? [] : values.GroupBy(pair => Names.WithoutIndices(pair.Key))
            .Where(group => group.Skip(Short).Any()).Select(group => new ArraySummary(group.Key, [.. group])).ToList();
        var names = arrays.Select(array => array.Name).ToHashSet();
        return (arrays, [.. values.Where(pair => names.Count == 0 || !names.Contains(Names.WithoutIndices(pair.Key)))]);
    }

    /// <summary>The rows of a table, up to a number, of which no long array may take more than the first few.</summary>
    public static List<T> Thin<T>(IReadOnlyCollection<T> rows, Func<T, string> nameOf, int most)
    {
        string ArrayOf(T row) => Names.WithoutIndices(nameOf(row));
        var room = rows.CountBy(ArrayOf).ToDictionary(array => array.Key, array => array.Value > Short ? Few : Short);
        return [.. rows.Where(row => room[ArrayOf(row)]-- > 0).Take(most)];
    }

    public static void Write(Screen screen, List<ArraySummary> arrays, bool followsTable, Func<string, string> unitOf)
    {
        if (followsTable && arrays.Count > 0)
        {
            screen.BlankLine();
        }

        screen.Table(
            ["array", "elements", "first", "last", "least", "greatest", "unit"],
            arrays.Take(DesignSection.MostRows).Select(array => array.Row(unitOf(array.Elements[0].Key))));
        screen.Omitted(arrays.Count - DesignSection.MostRows, "array");
    }

    /// <summary>The elements that have something to show: all if they are few, or else the first, middle and last.</summary>
    public List<string> Sample(Func<string, bool> hasDetail)
    {
        var all = Elements.Select(pair => pair.Key).Where(hasDetail).ToList();
        return all.Count <= Short ? all : [all[0], all[all.Count / 2], all[^1]];
    }

    private string[] Row(string unit) =>
    [
        Name, Figures.Of(Elements.Count, digits: 8), Figures.Of(Elements[0].Value), Figures.Of(Elements[^1].Value),
        Figures.Of(Elements.Min(pair => pair.Value)), Figures.Of(Elements.Max(pair => pair.Value)), unit,
    ];
}
