using Leeway.Cli.Summary;
using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The listed variables' values, the others that would do, what the lists cost, and the runners-up.</summary>
internal static class ListedSection
{
    public static void Write(Screen screen, ResultSummary summary)
    {
        var listed = summary.Listed;
        if (listed.Variables.Count == 0)
        {
            return;
        }

        screen.Heading(listed.HasLeeway ? "Listed values and their leeway" : "Listed values");
        if (listed.HasLeeway)
        {
            screen.Paragraph(listed.Explanation);
            screen.BlankLine();
        }

        screen.Table(
            ["variable", "value", "unit", "also acceptable alone", "with the rest readjusted"], listed.Variables,
            each => [each.Name, each.Chosen, each.Unit, each.Alone, each.Values.Count > 1 ? each.Readjusted : ""],
            DesignSection.MostRows, "variable");
        List<string> remarks =
        [
            .. summary.Result.Choices.Take(DesignSection.MostRows)
                .Select(choice => $"{choice.Key} has {listed.Properties(choice.Key)}."),
            .. listed.Cost is { } cost ? [cost] : (string[])[],
        ];
        if (remarks.Count > 0)
        {
            screen.BlankLine();
            remarks.ForEach(remark => screen.Paragraph(remark));
        }

        if (listed.RunnersUp.Count > 0)
        {
            screen.Heading("Runners-up, among the designs tried");
            screen.Table(
                ["objective", "worse by", "differs in"],
                listed.RunnersUp.Select(other =>
                    new[] { Wording.IfAny(other.Objective), listed.Behind(other), listed.Differences(other) }));
        }
    }
}
