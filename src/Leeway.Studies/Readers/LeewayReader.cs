using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[leeway]</c>: what to say about the optimum.</summary>
internal static class LeewayReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable("loss", "depth", "axes", "box", "variables");
        draft.Options = draft.Options with
        {
            Loss = table["loss"] is { } loss ? ReadLoss(loss) : draft.Options.Loss,
            Depth = table["depth"]?.AsChoice(Words.Depths),
            Axes = table["axes"]?.AsChoice(Words.AxesKinds) ?? draft.Options.Axes,
            LeewayVariables = [.. table["variables"]?.AsList().Select(item => item.AsText()) ?? []],
        };
        if (table["box"] is { } box)
        {
            ReadBox(box, draft);
        }
    }

    private static void ReadBox(Entry box, Draft draft)
    {
        var (weights, tolerances) = (new Dictionary<string, double>(), new Dictionary<string, double>());
        var names = draft.Problem.Variables.Select(variable => variable.Name).ToList();
        foreach (var entry in box.AsTable().Entries)
        {
            if (!names.Contains(entry.Key))
            {
                throw entry.KeyFault($"there is no variable {Excerpt.Quote(entry.Key)}{Choices.Hint(entry.Key, names)}");
            }

            var table = entry.Value is Table ? entry.AsTable("weight", "tolerance") : null;
            switch (table?["weight"], table?["tolerance"])
            {
                case ({ } weight, null):
                    weights[entry.Key] = weight.AsPositive();
                    break;
                case (null, { } tolerance):
                    tolerances[entry.Key] = tolerance.AsNumber() is >= 0 and var amount
                        ? amount
                        : throw tolerance.Fault($"{tolerance.Name} must be 0 or more");
                    break;
                default:
                    throw entry.KeyFault(
                        $"{entry.Name} must have a weight or a tolerance, not both, as in {{ tolerance = 0.1 }}");
            }
        }

        draft.Options = draft.Options with { BoxWeights = weights, BoxTolerances = tolerances };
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
