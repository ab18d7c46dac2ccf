using Leeway.Problems;
using Leeway.Studies.Toml;

namespace Leeway.Studies.BuiltIns;

/// <summary>A library user's own model, which a study names as it would a built-in one.</summary>
internal sealed class SuppliedModel(string name, Model model) : BuiltIn
{
    public override string Name => name;

    public override string Summary => "A model supplied by the caller.";

    public override IReadOnlyList<Quantity> Inputs =>
        [.. model.Inputs.Concat(ModelInput.ArraysOf(model).Keys).Select(input => new Quantity(input, "", ""))];

    public override IReadOnlyList<Quantity> Outputs => [.. model.Outputs.Select(output => new Quantity(output, "", ""))];

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas) => model;
}
