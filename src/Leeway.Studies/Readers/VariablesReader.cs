using Leeway.Formulas;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[variables]</c>: each is a start, or a table with a start, bounds, a unit and perhaps a size.</summary>
internal static class VariablesReader
{
    public static void Read(Entry section, Draft draft)
    {
        if (section.Parent?.AsTable()["parameters"] is { } parameters)
        {
            ParametersReader.Read(parameters, draft);
        }

        CheckRoom(section, draft.Problem);
        var weights = new Dictionary<string, double>();
        foreach (var variable in section.AsTable().Entries)
        {
            if ((variable.Value as Table)?["table"] is not null)
            {
                ListsReader.ReadChoice(variable, SizeOf(variable, draft.Problem), draft);
                continue;
            }

            var (added, table) = (ReadOne(variable, draft), variable.Value as Table);
            foreach (var element in added)
            {
                element.Step = table?["step"]?.AsPositive();
                if (table?["weight"] is { } weight)
                {
                    weights[element.Name] = TargetingReader.ReadWeight(weight);
                }
            }
        }

        TargetingReader.AddWeights(draft, weights, []);
    }

    /// <summary>Arrays that are too large together are refused before the first is made.</summary>
    private static void CheckRoom(Entry section, Problem problem)
    {
        var total = 0;
        foreach (var variable in section.AsTable().Entries)
        {
            total += SizeOf(variable, problem) ?? 1;
            problem.Whole.CheckRoom(total, problem.Part.At("variables", variable.Key));
        }
    }

    private static int? SizeOf(Entry variable, Problem problem) => (variable.Value as Table)?["size"] is { } given
        ? ConstantEvaluator.Size(given.AsFormula(), problem.Part, problem.Part.At("variables", variable.Key, "size"), 1)
        : null;

    private static Variable[] ReadOne(Entry variable, Draft draft)
    {
        var table = variable.Value is Table
            ? variable.AsTable(["start", "min", "max", "unit", "enabled", "size", "step", "weight", "relax", .. ListsReader.Keys])
            : null;
        var (part, name, size) = (draft.Problem.Part, variable.Key, SizeOf(variable, draft.Problem));

        // A lone variable at the top has no index to depend on, and text in place of its number is most often a slip.
        Func<int, double> Numbers(Entry? entry, string key, double absent) => entry switch
        {
            null => _ => absent,
            { Value: string text } when size is not null || part.Parent is not null =>
                ConstantEvaluator.Numbers(
                    text, part, part.At("variables", name, key), isArray: size is not null, isBound: key != "start"),
            _ => Always(key == "start" ? entry.AsNumber() : entry.AsNumberOrInfinity()),
        };

        var starts = Numbers(table is null ? variable : variable.Required("start", "1.0"), "start", 0);
        var mins = Numbers(table?["min"], "min", double.NegativeInfinity);
        var maxes = Numbers(table?["max"], "max", double.PositiveInfinity);
        var added = draft.Problem.AddVariables(
            name, size, (i, element) => Overridden(variable, element, starts(i), mins(i), maxes(i), draft.Overrides),
            table?["unit"]?.AsText(), table?["enabled"]?.AsBoolean() ?? true);
        foreach (var (k, element) in added.Index().Where(entry => entry.Item.Min == entry.Item.Max))
        {
            element.Guard = (mins(k + 1), maxes(k + 1));
        }

        ListsReader.Read(variable, added, draft);
        return added;
    }

    private static Func<int, double> Always(double number) => _ => number;

    private static (double Start, double Min, double Max) Overridden(
        Entry variable, string name, double start, double min, double max, Overrider overrides)
    {
        start = overrides.StartFor(name) ?? start;

        // Crossed bounds are left as they are, for the problem to refuse.
        if (overrides.SetFor(name) is { } held && min <= max)
        {
            start = min = max = WithinBounds(variable, name, held, min, max);
        }

        return (start, min, max);
    }

    /// <summary>Bounds guard the model, so holding a variable does not lift them.</summary>
    private static double WithinBounds(Entry variable, string name, double held, double min, double max)
    {
        if (held < min || held > max)
        {
            var bound = held < min ? $"below its min of {NumberText.Exact(min)}" : $"above its max of {NumberText.Exact(max)}";
            throw variable.KeyFault($"cannot hold {Excerpt.Quote(name)} at {NumberText.Exact(held)}, {bound}");
        }

        return held;
    }
}
