using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report;

/// <summary>HTML or SVG. Only the literal parts of a template are markup: whatever is put into its holes stays text.</summary>
internal sealed class Markup
{
    private readonly StringBuilder text = new();

    public bool IsEmpty => text.Length == 0;

    public static Markup Of(Template template) => new Markup().Add(template);

    public static Markup Join(IEnumerable<Markup> parts) => parts.Aggregate(new Markup(), (whole, part) => whole.Add($"{part}"));

    /// <summary>For the program's own constants, such as a style sheet.</summary>
    public static Markup Trusted(string constant)
    {
        var markup = new Markup();
        markup.text.Append(constant);
        return markup;
    }

    public Markup Add(Template template)
    {
        text.Append(template.Text);
        return this;
    }

    public override string ToString() => text.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        /// <summary>Browsers lose their way at larger coordinates, and nothing so far outside a picture is seen.</summary>
        private const double Furthest = 1e6;

        public StringBuilder Text { get; } = new(literalLength + formattedCount);

        public void AppendLiteral(string literal) => Text.Append(literal);

        public void AppendFormatted(Markup? markup) => Text.Append(markup?.text);

        public void AppendFormatted(int count) => Text.Append(count);

        /// <summary>A coordinate, to a tenth of a pixel.</summary>
        public void AppendFormatted(double length) => Text.Append(
            (Math.Round(double.IsNaN(length) ? 0 : Math.Clamp(length, -Furthest, Furthest), 1) + 0.0)
                .ToString(CultureInfo.InvariantCulture));

        public void AppendFormatted(string? words) => Text.Append(
            new StringBuilder(SafeText.Of(words ?? "")).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")
                .Replace("\"", "&quot;"));
    }
}
