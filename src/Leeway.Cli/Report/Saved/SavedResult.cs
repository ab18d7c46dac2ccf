namespace Leeway.Cli.Report.Saved;

/// <summary>A result as the report reads it: the parts that many panels use, and the JSON for the rest.</summary>
internal sealed class SavedResult
{
    public SavedResult(Node root)
    {
        (Root, Status) = (root, root["status"].Text ?? "");
        if (Status is not ("optimal" or "feasible" or "infeasible" or "unbounded" or "failed"))
        {
            throw root["status"].Damage("is not a known status");
        }

        foreach (var (name, value) in root["variables"].Required().Members)
        {
            Variables[name] = SavedVariable.Of(name, value.Number ?? double.NaN, root);
        }

        foreach (var family in Variables.Values.GroupBy(variable => variable.Family))
        {
            var largest = family.Max(variable => Math.Abs(variable.Value)) is > 0 and var size ? size : 1;
            foreach (var variable in family)
            {
                variable.Size = variable.Max - variable.Min is > 0 and < double.PositiveInfinity and var span ? span : largest;
            }
        }
    }

    public Node Root { get; }

    public string Status { get; }

    public OrderedDictionary<string, SavedVariable> Variables { get; } = [];

    public string Title => Root["study"]["title"].Text is { } title && !string.IsNullOrWhiteSpace(title) ? title : "Design study";

    public bool IsMaximum => Root["study"]["goal"].Text == "maximize";

    public bool IsFeasible => Status is "optimal" or "feasible";

    public bool HasMixture => Root["study"]["mixtures"].Members.Count > 0;

    public double? Objective => Root["objective"].Number;

    public double? Loss => Root["leeway"]["loss"].Number is > 0 and var loss ? loss : null;

    /// <summary>The sign of a change of the objective for the worse.</summary>
    public int Worse => IsMaximum ? -1 : 1;

    public Node this[string key] => Root[key];

    /// <summary>The variable that a node names.</summary>
    public SavedVariable Variable(Node name) =>
        Variables.GetValueOrDefault(name.Text ?? "") ?? throw name.Damage("is not a variable");
}
