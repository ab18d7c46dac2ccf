using Leeway.Formulas;
using Leeway.Problems;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>One entry of a model's <c>inputs</c>.</summary>
/// <param name="Entry">Where it is stated.</param>
/// <param name="Size">Its length; null unless it is an array.</param>
/// <param name="Formulas">As <see cref="Problem.Model"/> takes them.</param>
internal sealed record StatedInput(Entry Entry, int? Size, IReadOnlyList<(string Key, string Formula)> Formulas);

/// <summary>Reads a model's inputs. Each is a formula, an array's name, a list of formulas, or a size and a formula.</summary>
internal static class InputsReader
{
    /// <param name="model">The model's table. The outputs of all models have been declared.</param>
    /// <param name="part">Whose it is.</param>
    public static List<StatedInput> Read(Entry model, Part part)
    {
        var (inputs, total) = (new List<StatedInput>(), 0L);
        foreach (var entry in model.AsTable()["inputs"]?.AsTable().Entries ?? [])
        {
            inputs.Add(ReadOne(entry, model.Key, part));
            Checks.ModelSize(total += inputs[^1].Size ?? 0, "inputs", part.At("models", model.Key, "inputs", entry.Key));
        }

        var arrays = inputs.Where(input => input.Size is not null).Select(input => input.Entry.Key + "[").ToList();
        var clash = inputs.Find(input => arrays.Exists(array => input.Entry.Key.StartsWith(array, StringComparison.Ordinal)));
        return clash is not null
            ? throw clash.Entry.KeyFault($"{clash.Entry.Name} is an element of another input; give it a name of its own")
            : inputs;
    }

    private static StatedInput ReadOne(Entry input, string model, Part part)
    {
        var (name, place) = (input.Key, part.At("models", model, "inputs", input.Key));
        if (input.Value is List<Entry> items)
        {
            return items.Count > 0
                ? new(input, items.Count, [.. items.Select((item, k) => (Names.Element(name, k + 1), item.AsFormula()))])
                : throw input.Fault($"{input.Name} must have at least one element");
        }

        if (input.Value is Table)
        {
            input.AsTable("size", "formula");
            var formula = input.Required("formula", "\"2 * x[i]\"").AsFormula();
            var size = ConstantEvaluator.Size(
                input.Required("size", "\"n\"").AsFormula(), part, part.At("models", model, "inputs", name, "size"), least: 1);
            return part.Models[model].Cases is { Index: Each.ElementIndex }
                ? throw input.KeyFault($"in {input.Name}, i is the element, so the model's 'each' needs another index, such as k")
                : new(input, size, [(ModelInput.EachElementOf(name), formula)]);
        }

        var scope = new Scope(part, place).At(part.Models[model].Cases, 0);
        var length = scope.LengthOf(Parser.Formula(input.AsFormula(), place).Value);
        return length == 0
            ? throw input.Fault($"{input.Name} must have at least one element")
            : new(input, length, [(name, input.AsFormula())]);
    }
}
