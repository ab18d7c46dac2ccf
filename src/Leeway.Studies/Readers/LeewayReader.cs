using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[leeway]</c>: what to say about the optimum.</summary>
internal static class LeewayReader
{
    public static void Read(Entry section, Draft draft)
    {
        var table = section.AsTable("loss", "confidence", "depth", "axes", "box", "variables");
        draft.Options = (table["loss"] is { } loss ? draft.Options with { Loss = ReadLoss(loss) } : draft.Options) with
        {
            Confidence = table["confidence"] is { } level ? ReadConfidence(level, table, draft) : draft.Options.Confidence,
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
        Dictionary<string, double> weights = [], tolerances = [], percentages = [];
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
                    (tolerance.AsPercentage() is null ? tolerances : percentages)[entry.Key] = tolerance.AsAmount();
                    break;
                default:
                    throw entry.KeyFault(
                        $"{entry.Name} must have a weight or a tolerance, not both, as in {{ tolerance = 0.1 }}");
            }
        }

        draft.Options = draft.Options with { BoxWeights = weights, BoxTolerances = tolerances, BoxPercentages = percentages };
    }

    private static double ReadConfidence(Entry level, Table table, Draft draft)
    {
        if (draft.Problem.Objective?.Fits is null || table["loss"] is not null)
        {
            throw level.KeyFault(table["loss"] is null
                ? "a confidence level needs a [fit]; for another objective, give the 'loss'"
                : "a confidence level sets the loss; keep 'confidence' or 'loss'");
        }

        var share = level.AsShare();
        return share is > 0 and < 1 ? share : throw level.Fault($"{level.Name} must lie between 0 and 1, as in 0.95 or \"95%\"");
    }

    private static Loss ReadLoss(Entry loss)
    {
        if (loss.Value is not string)
        {
            return Loss.Absolute(loss.AsPositive());
        }

        var percent = loss.AsPercentage()
            ?? throw loss.Fault($"{loss.Name} must be a percentage such as \"1%\", or a number without quotes");
        return percent > 0 ? Loss.Percent(percent) : throw loss.Fault($"{loss.Name} must be above 0");
    }
}
