using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>Remarks on the run and on what the analysis could not show.</summary>
internal static class NotesSection
{
    private const int MostNotes = 10;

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
