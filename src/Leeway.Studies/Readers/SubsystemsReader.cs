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

    private static readonly string[] Keys = ["each", "method", .. Sections.Select(section => section.Key)];

    public static void Read(Entry section, Draft draft)
    {
        var parent = draft.Problem;
        foreach (var entry in section.AsTable().Entries)
        {
            RefuseObjective(entry.AsTable());
            var table = entry.AsTable(Keys);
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
