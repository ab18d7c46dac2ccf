using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Files;

/// <summary>
/// Finds a template's placeholders, and writes its arrays and loops out. For a model without arrays only <c>{{name}}</c> and
/// <c>{{name:format}}</c> are placeholders, and all other braces are text.
/// </summary>
/// <remarks><code>
/// value = "{{" name [offset | "[" (number | name [offset]) "]"] [":" format] ["|" separator] "}}"
/// loop  = "{{for" name "in" array "}}" text "{{end}}"
/// </code></remarks>
internal sealed partial class TemplateParser(string text, Signature inputs, Func<int, string, StudyException> fault)
{
    /// <summary>What a placeholder counts for against the limit on size: the longest number that it usually prints.</summary>
    private const int NumberLength = 24;

    private readonly List<Template.Slot> slots = [];
    private readonly StringBuilder lead = new();
    private readonly bool hasArrays = inputs.Ports.Any(port => port.Size is not null);

    /// <summary>The index of the loop that is being written out.</summary>
    private (string Name, int Value)? index;
    private long length;

    public (List<Template.Slot> Slots, string Ending) Parse()
    {
        var done = 0;
        for (var loop = hasArrays ? For().Match(text) : Match.Empty; loop.Success; loop = For().Match(text, done))
        {
            Add(done, loop.Index);
            var (start, end) = (loop.Index + loop.Length, End().Match(text, loop.Index + loop.Length));
            if (!end.Success || For().Match(text, start, end.Index - start).Success)
            {
                throw fault(loop.Index, "this loop needs an {{end}} before any other loop begins");
            }

            Repeat(loop, start, end.Index);
            done = end.Index + end.Length;
        }

        Add(done, text.Length);
        return (slots, lead.ToString());
    }

    private static int Whole(Group digits) =>
        digits.Success ? int.Parse(digits.Value.Replace(" ", ""), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(@"\{\{[^\S\n]*(?<name>[\p{L}_]\w*)[^\S\n]*(?::(?<format>[^{}\n]*))?\}\}")]
    private static partial Regex Plain();

    [GeneratedRegex("""
        \{\{ [^\S\n]* (?<name>(?>[\p{L}_]\w*)) [^\S\n]*
        (?: \[ (?<element>[^{}\]\n]*) \] | (?<offset>[-+][ ]*[0-9]{1,9}) )? [^\S\n]*
        (?: :(?<format>[^{}|\n]*) )? (?: \|(?<separator>[^{}\n]*) )? \}\}
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Value();

    [GeneratedRegex(@"^ *(?:(?<offset>[0-9]{1,9})|(?<index>[\p{L}_]\w*) *(?<offset>[-+] *[0-9]{1,9})?) *$")]
    private static partial Regex Element();

    /// <summary>A marker that is alone on its line takes the line with it.</summary>
    [GeneratedRegex(
        @"^[^\S\n]*\{\{ *for +(?<range>[^{}\n]*)\}\}[^\S\n]*\n|\{\{ *for +(?<range>[^{}\n]*)\}\}", RegexOptions.Multiline)]
    private static partial Regex For();

    [GeneratedRegex(@"^[^\S\n]*\{\{ *end *\}\}[^\S\n]*(?:\n|\z)|\{\{ *end *\}\}", RegexOptions.Multiline)]
    private static partial Regex End();

    [GeneratedRegex(@"^(?<index>[\p{L}_]\w*) +in +(?:(?<array>[\p{L}_]\w*)|(?<first>[0-9]{1,6})\.\.(?<last>[0-9]{1,6})) *$")]
    private static partial Regex Range();

    private void Repeat(Match loop, int start, int end)
    {
        if (Range().Match(loop.Groups["range"].Value) is not { Success: true, Groups: var range })
        {
            throw fault(loop.Index, "write a loop as {{for i in area}}, where area is an array input, or as {{for i in 2..5}}");
        }

        var (first, last) = range["array"].Success
            ? (1, ArrayNamed(range["array"].Value, loop.Index).Count)
            : (Whole(range["first"]), Whole(range["last"]));
        if (inputs.Find(range["index"].Value) is { } hidden)
        {
            throw fault(loop.Index, $"'{hidden.Name}' is an input, so the loop's index needs another name");
        }

        for (var value = first; value <= last; value++)
        {
            index = (range["index"].Value, value);
            Count(end - start, loop.Index);
            Add(start, end);
        }

        index = null;
    }

    private void Add(int start, int end)
    {
        var pattern = hasArrays ? Value() : Plain();
        for (var match = pattern.Match(text, start, end - start); match.Success; match = match.NextMatch())
        {
            lead.Append(text, start, match.Index - start);
            Add(match);
            start = match.Index + match.Length;
        }

        lead.Append(text, start, end - start);
    }

    private void Add(Match match)
    {
        var (name, stated) = (match.Groups["name"].Value, match.Groups["format"].Value.Trim());
        var port = name == index?.Name ? null : Named(name, match.Index);
        var format = NumberFormat.Parse(port is null or { IsCount: true } && stated.Length == 0 ? "d" : stated) ?? throw fault(
            match.Index, $"{Excerpt.Quote(stated)} is not a format; write one such as {NumberFormat.Examples}");
        if (port is null ? match.Groups["element"].Success : match.Groups["offset"].Success)
        {
            throw fault(match.Index, "a template does no arithmetic but to add to a loop's index; put the formula in 'inputs'");
        }

        if (port is null)
        {
            lead.Append(format.Print(index!.Value.Value + Whole(match.Groups["offset"]))
                ?? throw fault(match.Index, $"the index does not fit {match.Value}"));
            return;
        }

        var (first, count) = match.Groups["element"].Success ? (Position(match), 1) : (port.First, port.Count);
        var separator = match.Groups["separator"];
        Count(port.Size is null ? 0 : (long)count * (NumberLength + separator.Length), match.Index);
        for (var k = 0; k < count; k++)
        {
            lead.Append(k == 0 ? "" : separator.Success ? separator.Value.Replace(@"\n", "\n").Replace(@"\t", "\t") : " ");
            slots.Add(new(lead.ToString(), match.Value, inputs[first + k], first + k, format, k > 0 && !separator.Success));
            lead.Clear();
        }
    }

    /// <summary>Of the element that a placeholder names, among all the inputs.</summary>
    private int Position(Match match)
    {
        var array = ArrayNamed(match.Groups["name"].Value, match.Index);
        if (Element().Match(match.Groups["element"].Value) is not { Success: true, Groups: var parts }
            || (parts["index"].Success && parts["index"].Value != index?.Name))
        {
            throw fault(
                match.Index,
                $"an index is a whole number, or that of a loop such as {{{{for i in {array.Name}}}}} ... {{{{end}}}}");
        }

        var element = (parts["index"].Success ? index!.Value.Value : 0) + Whole(parts["offset"]);
        return element >= 1 && element <= array.Size
            ? array.First + element - 1
            : throw fault(match.Index, Invariant($"there is no {array.Name}[{element}]: the array runs from 1 to {array.Size}"));
    }

    private Port Named(string name, int offset) => inputs.Find(name) ?? throw fault(
        offset,
        hasArrays && name == "end" ? "this {{end}} has no {{for}} before it"
        : $"the model has no input {Excerpt.Quote(name)}{Choices.Hint(name, inputs.PortNames)}");

    private Port ArrayNamed(string name, int offset) =>
        Named(name, offset) is { Size: not null } array ? array : throw fault(offset, $"the input '{name}' is not an array");

    private void Count(long characters, int offset)
    {
        if ((length += characters) > FileRunner.MostMegabytes << 20)
        {
            throw fault(offset, Invariant($"written out, the template would be larger than {FileRunner.MostMegabytes} MB"));
        }
    }
}
