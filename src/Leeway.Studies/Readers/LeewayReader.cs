using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[leeway]</c>: what to say about the optimum.</summary>
internal static class LeewayReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable("loss", "depth", "axes");
        draft.Options = draft.Options with
        {
            Loss = table["loss"] is { } loss ? ReadLoss(loss) : draft.Options.Loss,
            Depth = table["depth"]?.AsChoice(Words.Depths),
            Axes = table["axes"]?.AsChoice(Words.AxesKinds) ?? draft.Options.Axes,
        };
    }

    private static Loss ReadLoss(Entry loss)
    {
        if (loss.Value is not string text)
        {
            return Loss.Absolute(loss.AsPositive());
        }

        if (text.TrimEnd() is not [.. var amount, '%'])
        {
            throw loss.Fault($"{loss.Name} must be a percentage such as \"1%\", or a number without quotes");
        }

        var percent = NumberText.Parse(amount.Trim()) ?? throw loss.Fault(NumberText.Complaint(amount));
        return percent > 0 ? Loss.Percent(percent) : throw loss.Fault($"{loss.Name} must be above 0");
    }
}
