using Leeway.Cli.Report.Charts;

namespace Leeway.Cli.Report;

/// <summary>A section of a page, under a heading that the page's contents list.</summary>
internal sealed class Panel(string heading)
{
    public string Heading { get; } = heading;

    public Markup Body { get; } = new();

    public Panel Add(Markup? markup)
    {
        Body.Add($"{markup}\n");
        return this;
    }

    /// <summary>Says what the section shows, and how to read it.</summary>
    public Panel Lead(string text) => Add(Markup.Of($"""<p class="lead">{text}</p>"""));

    public Panel Subheading(string text) => Add(Markup.Of($"<h3>{text}</h3>"));

    /// <summary>A small chart under its name.</summary>
    public static Markup Titled(string title, Markup chart, double width) =>
        Markup.Of($"""<div class="titled"><h4>{Canvas.Fit(title, width * 0.8)}</h4>{chart}</div>""");

    /// <summary>Charts side by side, as many to a row as fit, with one key.</summary>
    public Panel Charts(IEnumerable<Markup> charts, Legend? legend = null)
    {
        var row = Markup.Join(charts);
        return Add(Markup.Of($"""<figure>{legend?.ToMarkup()}<div class="charts">{row}</div></figure>"""));
    }
}
