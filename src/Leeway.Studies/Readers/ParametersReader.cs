using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[parameters]</c>: named numbers.</summary>
internal static class ParametersReader
{
    public static void Read(Entry section, Draft draft)
    {
        foreach (var parameter in section.AsTable().Entries)
        {
            if (parameter.Value is string text && NumberText.Parse(text.Replace(',', '.')) is null)
            {
                throw parameter.Fault($"{parameter.Name} must be a number; a formula belongs in [define]");
            }

            var stated = parameter.AsNumber();
            draft.Problem.Parameter(parameter.Key, draft.Overrides.SetFor(parameter.Key) ?? stated);
        }
    }
}
