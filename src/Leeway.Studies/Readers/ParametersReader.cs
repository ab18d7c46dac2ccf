using Leeway.Problems;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[parameters]</c>: named numbers, and lists of them.</summary>
internal static class ParametersReader
{
    public static void Read(Entry section, Draft draft)
    {
        // Sizes need the parameters, so the reader of the variables may have asked for them already.
        if (draft.Problem.Part.Parameters.Count > 0)
        {
            return;
        }

        foreach (var parameter in section.AsTable().Entries)
        {
            var name = draft.Problem.Part.Prefix + parameter.Key;
            if (parameter.Value is List<Entry> items)
            {
                draft.Problem.ParameterArray(
                    parameter.Key, [.. items.Select((item, k) => Value(item, Names.Element(name, k + 1), draft))]);
            }
            else
            {
                draft.Problem.Parameter(parameter.Key, Value(parameter, name, draft));
            }
        }
    }

    private static double Value(Entry parameter, string name, Draft draft)
    {
        if (parameter.Value is string text && NumberText.Parse(text.Replace(',', '.')) is null)
        {
            throw parameter.Fault($"{parameter.Name} must be a number; a formula belongs in [define]");
        }

        var stated = parameter.AsNumber();
        return draft.Overrides.SetFor(name) ?? stated;
    }
}
