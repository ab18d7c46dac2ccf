namespace Leeway.Problems;

/// <summary>Finds a compiled problem's listed variables, and the models that read them.</summary>
internal static class Listing
{
    /// <summary>
    /// A variable that a template prints as a whole number is searched as one up to this size. Beyond it the rounding is so fine
    /// that a continuous search does better.
    /// </summary>
    private const double MostImplied = 1000;

    public static CompiledProblem AddTo(CompiledProblem problem, IReadOnlyList<Choice> choices)
    {
        var implied = problem.Models.SelectMany(use => WholeNumberColumns(problem, use)).ToHashSet();
        if (implied.Count == 0 && !problem.Variables.Any(variable => variable.IsListed))
        {
            return problem;
        }

        var shown = problem.Models.SelectMany(use => use.Inputs.JacobianSparsity.Columns).ToHashSet();
        var used = shown.Union(problem.Responses.JacobianSparsity.Columns).ToHashSet();
        bool IsRelaxable(Variable variable) => variable.Relax || !shown.Contains(variable.Index);
        List<ListedVariable> listed = [];
        foreach (var variable in problem.Variables.Where(variable => variable.Min < variable.Max))
        {
            if (variable.AllowedValues is { } values)
            {
                listed.Add(new ListedNumber(variable.Name, variable.Index, values) { IsRelaxable = IsRelaxable(variable) });
            }
            else if (implied.Contains(variable.Index))
            {
                listed.Add(new ListedNumber(variable.Name, variable.Index, WholeNumbers(variable)) { IsImplied = true });
            }
            else if (variable.SetBy is { } choice && !listed.Exists(known => known.Name == choice.Name))
            {
                var read = Array.FindAll(
                    choice.Properties, each => each.Variable.Min < each.Variable.Max && used.Contains(each.Variable.Index));
                listed.Add(new ListedRow(choice, read) { IsRelaxable = read.All(each => IsRelaxable(each.Variable)) });
            }
        }

        var columns = implied.Union(problem.Variables.Where(variable => variable.IsListed).Select(variable => variable.Index))
            .ToHashSet();
        return problem with
        {
            Listed = listed,
            Choices = [.. choices],
            ListedColumns = columns,
            Models = [.. problem.Models.Select(use => use with { ListedInputs = InputsReading(use, columns) })],
        };
    }

    private static ValueList WholeNumbers(Variable variable) => ValueList.Evenly(0, 1, variable.Min, variable.Max);

    private static int[] InputsReading(ModelUse use, HashSet<int> columns) =>
        [.. Enumerable.Range(0, use.Inputs.Rows).Where(input => ColumnsOf(use, input).Any(columns.Contains))];

    private static int[] ColumnsOf(ModelUse use, int input) =>
        use.Inputs.JacobianSparsity is var (starts, columns) ? columns[starts[input]..starts[input + 1]] : [];

    /// <summary>The continuous variables that a model takes as they are, and only as whole numbers.</summary>
    private static IEnumerable<int> WholeNumberColumns(CompiledProblem problem, ModelUse use)
    {
        int[] whole = [.. Enumerable.Range(0, use.Inputs.Rows).Where(use.Model.TakesWholeNumber)];
        if (whole.Length == 0)
        {
            return [];
        }

        // No formula but a variable's own name gives back such a number unchanged.
        double[] probe = [.. Enumerable.Range(1, problem.ColumnCount).Select(k => Math.PI * k)];
        var inputs = new double[use.Inputs.Rows];
        use.Inputs.Evaluate(probe, inputs);
        return from input in whole
               from column in ColumnsOf(use, input)
               where column < problem.Variables.Count && inputs[input] == probe[column]
               let variable = problem.Variables[column]
               where variable is { IsListed: false, IsFraction: false } && WholeNumbers(variable) is var list
                   && list.First < list.Last
                   && Math.Min(list.Last - list.First, Math.Abs(variable.Start)) <= MostImplied
               select column;
    }
}
