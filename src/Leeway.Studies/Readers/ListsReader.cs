using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads the keys of a variable that restrict it to a list of values, or make it the choice of a table's row.</summary>
internal static class ListsReader
{
    public static readonly string[] Keys = ["integer", "values", "increment", "series", "table"];

    /// <summary>Gives a variable, or each element of an array, its list.</summary>
    public static void Read(Entry variable, Variable[] elements, Draft draft)
    {
        if (variable.Value is not Table table)
        {
            return;
        }

        var (values, relaxes) = (table["values"] is { } given ? Values(given, draft.Problem) : null, table["relax"]?.AsBoolean());
        foreach (var element in elements)
        {
            var held = element.Start;
            _ = table["integer"]?.AsBoolean() == true ? element.WholeNumbers() : null;
            _ = values is null ? null : element.OneOf(values);
            _ = table["increment"] is { } increment ? element.InIncrements(increment.AsPositive()) : null;
            _ = table["series"] is { } series ? element.InSeries(series.AsText()) : null;
            element.Relax = relaxes == true;
            if (element.AllowedValues?.Contains(held) == false && draft.Overrides.SetFor(element.Name) is not null)
            {
                throw variable.KeyFault(
                    $"cannot hold {Excerpt.Quote(element.Name)} at {NumberText.Exact(held)}, which is not on its list; "
                    + $"the nearest value is {NumberText.Exact(element.Start)}");
            }
        }

        if (relaxes == true && !elements[0].IsListed)
        {
            throw table["relax"]!.KeyFault(
                "'relax' is for a variable with a list; add integer, values, increment, series or table");
        }
    }

    public static void ReadChoice(Entry variable, int? size, Draft draft)
    {
        string[] known = ["start", "table", "size", "enabled", "relax"];
        if (variable.AsTable()
            .Entries.FirstOrDefault(entry => entry.Key is "min" or "max" || Keys.Except(known).Contains(entry.Key)) is { } other)
        {
            throw other.KeyFault($"the choice of a row takes no '{other.Key}'; to rule out rows, put a constraint on a column");
        }

        var (table, start) = (variable.AsTable(known), variable.Required("start", "\"the name of a row\""));
        var (row, isEnabled) =
            (start.Value is double number ? NumberText.Exact(number) : start.AsText(), table["enabled"]?.AsBoolean() ?? true);
        var choices = draft.Problem.AddChoices(variable.Key, size, table["table"]!.AsText(), (_, name) =>
            draft.Overrides.RowsFor(name) is var (held, moved) ? (held ?? moved ?? row, isEnabled && held is null) : default);
        foreach (var (_, property) in choices.SelectMany(choice => choice.Properties))
        {
            property.Relax = table["relax"]?.AsBoolean() ?? false;
        }
    }

    /// <summary>A list of numbers, or the name of a table's column.</summary>
    private static double[] Values(Entry given, Problem problem)
    {
        if (given.Value is not string path)
        {
            return [.. given.AsList().Select(item => item.AsNumber())];
        }

        var table = path.Split('.') is [var name, _]
            ? problem.Part.Lineage.Select(owner => owner.Tables.GetValueOrDefault(name))
                .FirstOrDefault(found => found is not null)
            : null;
        if (table?.Find(path.Split('.')[1]) is not [var column])
        {
            throw given.Fault(
                $"{given.Name} must be a list of numbers in square brackets, or a table's column, such as \"plates.thickness\"");
        }

        return Array.FindIndex(column.Numbers, double.IsNaN) is >= 0 and var row
            ? throw given.Fault(column.Complaint(row))
            : column.Numbers;
    }
}
