using Leeway.Evaluation.Models;
using Leeway.Problems;

namespace Leeway.Evaluation;

/// <summary>
/// Moves each variable to the value that a model really receives, where a template or a sheet keeps fewer digits. It serves
/// every input that is a formula of one free variable.
/// </summary>
internal sealed class InputRounding(Evaluator evaluator, FreeVariables free, Domain domain)
{
    private readonly (ModelUse Use, int Input, int Entry, int Variable)[] links = [..
        from model in evaluator.Graph.NeededModels
        let pattern = model.Use.Inputs.JacobianSparsity
        from input in Enumerable.Range(0, model.Use.Inputs.Rows)
        let entries = Enumerable.Range(pattern.RowStarts[input], pattern.RowStarts[input + 1] - pattern.RowStarts[input])
            .Where(k => pattern.Columns[k] >= free.Positions.Length || free.Positions[pattern.Columns[k]] >= 0).ToArray()
        where entries.Length == 1 && pattern.Columns[entries[0]] < free.Positions.Length
        let variable = free.Positions[pattern.Columns[entries[0]]]
        where !domain.Members.Contains(variable)
        select (model.Use, input, entries[0], variable)];

    /// <summary>
    /// Of several inputs that read one variable, the coarsest decides. The bounds are kept if any value allows it.
    /// </summary>
    /// <returns>For each variable, the distance between the values that can be passed; 0 if any can.</returns>
    public double[] Apply(double[] design)
    {
        double[] columns = [.. free.Inputs(design), .. new double[evaluator.Graph.ColumnCount - free.Positions.Length]];
        var coarsest = new double[design.Length];
        foreach (var group in links.GroupBy(link => link.Use))
        {
            var (model, formulas) = (group.Key.Model, group.Key.Inputs);
            var (inputs, slopes) = (new double[formulas.Rows], new double[formulas.JacobianSparsity.Columns.Length]);
            formulas.Evaluate(columns, inputs);
            var rounded = (double[])inputs.Clone();
            model.Round(rounded);
            if (!group.Any(link => model.Resolution(link.Input, inputs[link.Input]) > 0))
            {
                continue;
            }

            formulas.Jacobian(columns, slopes, new double[formulas.Rows]);
            foreach (var (_, input, entry, j) in group)
            {
                var spacing = model.Resolution(input, inputs[input]) / Math.Abs(slopes[entry]);
                var value = columns[free.Columns[j]] + ((rounded[input] - inputs[input]) / slopes[entry]);
                value += value < free.Lower[j] ? spacing : value > free.Upper[j] ? -spacing : 0;
                if (spacing > coarsest[j] && value >= free.Lower[j] && value <= free.Upper[j])
                {
                    (design[j], coarsest[j]) = (value, spacing);
                }
            }
        }

        return coarsest;
    }
}
