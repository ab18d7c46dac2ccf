using System.Text;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;

namespace Leeway.Studies.Programs.Files;

/// <summary>Text with places for inputs, written <c>{{name}}</c> or <c>{{name:format}}</c>.</summary>
internal sealed partial class Template
{
    private readonly string text;
    private readonly List<Slot> slots = [];

    /// <param name="text">The template.</param>
    /// <param name="inputs">The names that it may use.</param>
    /// <param name="fault">Makes the error for an offset in the text.</param>
    public Template(string text, IReadOnlyList<string> inputs, Func<int, string, StudyException> fault)
    {
        this.text = text;
        foreach (Match match in Placeholder().Matches(text))
        {
            var (name, format) = (match.Groups["name"].Value, match.Groups["format"].Value.Trim());
            var input = inputs.ToList().IndexOf(name);
            if (input < 0)
            {
                throw fault(match.Index, $"the model has no input {Excerpt.Quote(name)}{Choices.Hint(name, inputs)}");
            }

            slots.Add(new(match.Index, match.Length, name, input, NumberFormat.Parse(format)
                ?? throw fault(
                    match.Index, $"{Excerpt.Quote(format)} is not a format; write one such as {NumberFormat.Examples}")));
        }
    }

    public IReadOnlyList<Slot> Slots => slots;

    /// <exception cref="FormatException">A value does not fit its columns.</exception>
    public string Fill(IReadOnlyList<double> inputs)
    {
        var (filled, done) = (new StringBuilder(), 0);
        foreach (var slot in slots)
        {
            var value = inputs[slot.Input];
            filled.Append(text, done, slot.Offset - done).Append(slot.Format.Print(value) ?? throw new FormatException(
                $"'{slot.Name}' is {NumberText.Exact(value)}, which does not fit {text.Substring(slot.Offset, slot.Length)}"));
            done = slot.Offset + slot.Length;
        }

        return filled.Append(text, done, text.Length - done).ToString();
    }

    [GeneratedRegex(@"\{\{[^\S\n]*(?<name>[\p{L}_]\w*)[^\S\n]*(?::(?<format>[^{}\n]*))?\}\}")]
    private static partial Regex Placeholder();

    /// <summary>One place in the text, and the input that fills it.</summary>
    internal sealed record Slot(int Offset, int Length, string Name, int Input, NumberFormat Format);
}
