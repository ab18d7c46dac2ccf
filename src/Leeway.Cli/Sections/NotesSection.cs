using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Remarks on the run and on what the analysis could not show.</summary>
internal static class NotesSection
{
    private const int MostNotes = 10;

    /// <summary>The analysis comes first: its notes qualify the figures above, and must survive a cut.</summary>
    public static IReadOnlyList<string> Of(Result result) => [.. result.Leeway.Notes, .. result.Notes];

    public static void Write(Screen screen, IReadOnlyList<string> notes)
    {
        if (notes.Count == 0)
        {
            return;
        }

        screen.Heading("Notes");
        foreach (var note in notes.Take(MostNotes))
        {
            screen.Paragraph(note, label: "- ");
        }

        screen.Omitted(notes.Count - MostNotes, "note");
    }
}
