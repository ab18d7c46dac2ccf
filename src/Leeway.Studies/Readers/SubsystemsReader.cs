using Leeway.Problems;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[subsystems]</c>, to any depth. One with <c>each</c> is read again for each of its copies.</summary>
internal static class SubsystemsReader
{
    /// <summary>The readers run in this order, whatever the order of the file.</summary>
    private static readonly (string Key, Action<Entry, Draft> Read)[] Sections =
    [
        ("variables", VariablesReader.Read),
        ("mixtures", MixturesReader.Read),
        ("parameters", ParametersReader.Read),
        ("define", DefineReader.Read),
        ("models", ModelsReader.Read),
        ("constraints", ConstraintsReader.Read),
        ("subsystems", Read),
    ];

    private static readonly string[] Keys = ["each", "like", "method", .. Sections.Select(section => section.Key)];

    public static void Read(Entry section, Draft draft)
    {
        var parent = draft.Problem;
        foreach (var entry in section.AsTable().Entries)
        {
            RefuseObjective(entry.AsTable());
            var table = entry.AsTable(Keys);
            if (table["like"] is { } like)
            {
                Inherit(entry, OriginalOf(like, section.AsTable().Entries.TakeWhile(sibling => sibling != entry)));
            }

            var method = table["method"] is { } named ? MethodOf(named) : null;
            var copies = table["each"] is { } each
                ? parent.Subsystems(entry.Key, each.AsText(), method)
                : [parent.Subsystem(entry.Key, method)];
            foreach (var copy in copies)
            {
                draft.Problem = copy;
                foreach (var (key, read) in Sections.Where(inner => table[inner.Key] is not null))
                {
                    read(table[key]!, draft);
                }
            }
        }

        draft.Problem = parent;
    }

    private static Entry OriginalOf(Entry like, IEnumerable<Entry> earlier)
    {
        string[] names = [.. earlier.Select(sibling => sibling.Key)];
        return earlier.FirstOrDefault(sibling => sibling.Key == like.AsText()) ?? throw like.Fault(
            $"'like' must name a subsystem of the same parent that is stated above this one, and {Excerpt.Quote(like.AsText())} "
            + $"is not{(names.Length == 0 ? "" : Choices.Hint(like.AsText(), names))}");
    }

    /// <summary>
    /// Gives a subsystem each setting, and each name in each section, that the original has and it lacks. They are added to its
    /// table, so that a fault which is found later is still shown at the line where it was written.
    /// </summary>
    private static void Inherit(Entry subsystem, Entry original)
    {
        foreach (var stated in original.AsTable().Entries)
        {
            if (subsystem.AsTable()[stated.Key] is not { } own)
            {
                subsystem.AsTable().Add(stated.CopyUnder(subsystem));
            }
            else if (stated.Value is Table names)
            {
                foreach (var named in names.Entries.Where(named => own.AsTable()[named.Key] is null))
                {
                    own.AsTable().Add(named.CopyUnder(own));
                }
            }
        }
    }

    private static string MethodOf(Entry method) => TreeNode.Methods.Contains(method.AsText())
        ? method.AsText()
        : throw method.Fault(
            $"a subsystem cannot use the method {Excerpt.Quote(method.AsText())}"
            + Choices.Hint(method.AsText(), TreeNode.Methods));

    private static void RefuseObjective(Table table)
    {
        if ((table["minimize"] ?? table["maximize"] ?? table["fit"]) is { } objective)
        {
            throw objective.KeyFault("a subsystem has no objective: define its share, and use that at the top");
        }
    }
}
