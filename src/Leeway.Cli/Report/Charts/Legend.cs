namespace Leeway.Cli.Report.Charts;

/// <summary>A key to a chart's styles, as text that wraps.</summary>
internal sealed class Legend
{
    private const double Width = 26;
    private const double Height = 12;

    private readonly Markup entries = new();
    private readonly HashSet<string> meanings = [];

    public Legend Line(string style, string meaning) =>
        Add(meaning, canvas => canvas.Line(1, Height / 2, Width - 1, Height / 2, style));

    public Legend Area(string style, string meaning) =>
        Add(meaning, canvas => canvas.Rectangle(1, 1, Width - 1, Height - 1, style, rounding: 2));

    public Legend Dot(string style, string meaning) => Add(meaning, canvas => canvas.Dot(Width / 2, Height / 2, 3.5, style));

    public Legend Cross(string style, string meaning) => Add(meaning, canvas => canvas.Cross(Width / 2, Height / 2, style));

    public Markup ToMarkup() => Markup.Of($"""<ul class="legend">{entries}</ul>""");

    /// <summary>A meaning is listed once, however many charts share the key.</summary>
    private Legend Add(string meaning, Action<Canvas> draw)
    {
        if (meanings.Add(meaning))
        {
            var canvas = new Canvas();
            draw(canvas);
            entries.Add($"""<li><svg width="{Width}" height="{Height}" aria-hidden="true">{canvas.Shapes}</svg>""")
                .Add($"<span>{meaning}</span></li>");
        }

        return this;
    }
}
