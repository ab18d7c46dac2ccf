using Leeway.Cli.Terminal;

namespace Leeway.Cli.Report;

/// <summary>A whole HTML document. It has no script, and its policy forbids the browser to run or fetch anything.</summary>
internal static class Page
{
    /// <summary>The style of a verdict.</summary>
    public static string StyleOf(Tone tone) => tone switch { Tone.Bad => "wrong", Tone.Doubtful => "doubtful", _ => "" };

    /// <summary>A rule with mathematical signs in place of those that a study uses.</summary>
    public static string Typeset(string rule) => rule switch
    {
        ['<', '=', .. var rest] => $"≤{rest}",
        ['>', '=', .. var rest] => $"≥{rest}",
        ['=', .. var rest] => rest,
        _ => rule,
    };

    public static string Of(string title, Markup opening, IEnumerable<Panel?> panels)
    {
        var shown = panels.OfType<Panel>().ToList();
        var contents = Markup.Join(shown.Select((panel, k) => Markup.Of($"""<a href="#part-{k + 1}">{panel.Heading}</a>""")));
        var sections = Markup.Join(shown.Select((panel, k) =>
            Markup.Of($"<section id=\"part-{k + 1}\"><h2>{panel.Heading}</h2>\n{panel.Body}</section>\n")));
        return Markup.Of($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="generator" content="Leeway">
            <link rel="icon" href="data:,">
            <title>{title}</title>
            <style>
            {Markup.Trusted(StyleSheet.Text)}
            </style>
            </head>
            <body>
            <main>
            <header><p class="brand">Leeway report</p><h1>{title}</h1>
            {opening}
            <nav>{contents}</nav></header>
            {sections}</main>
            </body>
            </html>

            """).ToString();
    }
}
