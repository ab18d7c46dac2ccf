using System.Text;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>Text with places for inputs. <see cref="TemplateParser"/> has the forms that they take.</summary>
internal sealed class Template
{
    /// <summary>What follows the last slot.</summary>
    private readonly string ending;

    /// <param name="text">The template.</param>
    /// <param name="inputs">The names that it may use.</param>
    /// <param name="fault">Makes the error for an offset in the text.</param>
    public Template(string text, Signature inputs, Func<int, string, StudyException> fault) =>
        (Slots, ending) = new TemplateParser(text, inputs, fault).Parse();

    /// <summary>One for each number that is printed, with arrays and loops written out.</summary>
    public IReadOnlyList<Slot> Slots { get; }

    /// <exception cref="FormatException">A value does not fit its columns.</exception>
    public string Fill(IReadOnlyList<double> inputs)
    {
        var filled = new StringBuilder();
        foreach (var slot in Slots)
        {
            filled.Append(slot.Lead).Append(slot.Print(inputs));
        }

        return filled.Append(ending).ToString();
    }

    /// <summary>As arguments of a command. A whole array, alone and with no separator stated, gives one each.</summary>
    public IEnumerable<string> FillArguments(IReadOnlyList<double> inputs) =>
        ending.Length == 0 && Slots is [{ Lead: "" }, _, ..] && Slots.Skip(1).All(slot => slot.IsNextWord)
            ? Slots.Select(slot => slot.Print(inputs))
            : [Fill(inputs)];

    /// <summary>One place in the text, and the input that fills it.</summary>
    /// <param name="Lead">The text between the slot before and this one.</param>
    /// <param name="Written">The placeholder.</param>
    /// <param name="Name">The input or element.</param>
    /// <param name="Input">Its position.</param>
    /// <param name="Format">How it is printed.</param>
    /// <param name="IsNextWord">Whether it continues a whole array that has no separator of its own.</param>
    internal sealed record Slot(string Lead, string Written, string Name, int Input, NumberFormat Format, bool IsNextWord)
    {
        public string Print(IReadOnlyList<double> inputs) => Format.Print(inputs[Input])
            ?? throw new FormatException($"'{Name}' is {NumberText.Exact(inputs[Input])}, which does not fit {Written}");
    }
}
