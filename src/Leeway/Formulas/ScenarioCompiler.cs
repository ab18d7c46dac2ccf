using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// Restates a problem so that it also meets some demands in scenarios of its scatter. Each demand is a further side of its own
/// constraint, so prices and conflicts keep the user's names. Each model gains one more, which runs its scenarios side by side.
/// </summary>
internal sealed class ScenarioCompiler
{
    private readonly CompiledProblem problem;
    private readonly ScatterFrame frame;
    private readonly Graph graph;

    /// <summary>For each output's column, less the inputs, its model.</summary>
    private readonly int[] owners;

    /// <summary>For each scenario, the rows that are wanted in it.</summary>
    private readonly Dictionary<double[], HashSet<int>> wanted = new(ExactVector.Comparer);

    /// <summary>For each model, the scenarios that need it, and the column of its first output in the first.</summary>
    private readonly (List<double[]> Scenarios, int FirstColumn)[] cases;
    private readonly Dictionary<double[], int[]> responses = new(ExactVector.Comparer);
    private readonly int columnCount;

    private ScenarioCompiler(CompiledProblem problem, ScatterFrame frame, ScenarioDemands demands)
    {
        (this.problem, this.frame, graph) = (problem, frame, new(TapeOf(problem.Responses).Arrays));
        owners = [.. problem.Models.SelectMany((use, index) => Enumerable.Repeat(index, use.Model.Outputs.Count))];
        foreach (var (row, scenario) in demands.Rows)
        {
            (wanted[scenario] = wanted.GetValueOrDefault(scenario) ?? []).Add(row);
        }

        var needs = wanted.Select(pair => (Scenario: pair.Key, Models: ModelsFeeding(pair.Value))).ToList();
        (cases, columnCount) = (new (List<double[]>, int)[problem.Models.Count], problem.ColumnCount);
        foreach (var (index, use) in problem.Models.Index())
        {
            cases[index] = ([.. needs.Where(need => need.Models.Contains(index)).Select(need => need.Scenario)], columnCount);
            columnCount += cases[index].Scenarios.Count * use.Model.Outputs.Count;
        }
    }

    /// <param name="problem">At its nominal values.</param>
    /// <param name="frame">The scatter about the design at which to start.</param>
    /// <param name="demands">What to add.</param>
    /// <param name="run">Runs one of the problem's models, by its index, on a batch of inputs.</param>
    public static CompiledProblem Restate(
        CompiledProblem problem, ScatterFrame frame, ScenarioDemands demands, Func<int, double[][], ModelAnswer[]> run) =>
        (demands.Rows.Any() ? new ScenarioCompiler(problem, frame, demands).Restate(demands, run) : problem) with
        {
            Start = frame.Nominal,
        };

    /// <summary>Whether every formula can be evaluated at other values. C# elements read the variables themselves.</summary>
    public static bool Suits(CompiledProblem problem) =>
        problem.Models.Select(use => use.Inputs).Append(problem.Responses).All(rows => TapeOf(rows).Calls.Length == 0);

    private static Tape TapeOf(IRowFunction rows) => ((TapeFunction)rows).Tape;

    private CompiledProblem Restate(ScenarioDemands demands, Func<int, double[][], ModelAnswer[]> run)
    {
        List<(int Row, int Node)> added =
        [
            .. demands.WorstCases.Where(demand => demand.Row > 0).Select(demand => (demand.Row, NodeOf(demand))),
            .. demands.Quantiles.Select(model => (model.Regions[0].At.Row, Quantile(model))),
        ];
        var (nominal, limits) = (Copy(problem.Responses, null), Copy(problem.Limits, null));
        var objective = Objective(nominal[0], demands);
        var inputs = cases.Select((each, index) =>
            each.Scenarios.SelectMany(scenario => Copy(problem.Models[index].Inputs, scenario)).ToArray()).ToArray();
        graph.Finish();

        TapeFunction Rows(IReadOnlyList<int> nodes) => new(graph.Extract(nodes, columnCount));
        return problem with
        {
            Models =
            [
                .. problem.Models,
                .. Vectors.Where(cases.Length, index => cases[index].Scenarios.Count > 0)
                    .Select(index => InScenarios(index, Rows(inputs[index]), batch => run(index, batch))),
            ],
            Sides = [.. problem.Sides, .. added.Select(side => problem.Sides[side.Row - 1])],
            Responses = Rows([objective, .. nominal[1..], .. added.Select(side => side.Node)]),
            Limits = Rows([.. limits, .. added.Select(side => limits[side.Row - 1])]),
            IsNonNegative = problem.IsNonNegative && objective == nominal[0],
            Fit = objective == nominal[0] ? problem.Fit : null,
            Hierarchy = null,
        };
    }

    private ModelUse InScenarios(int index, IRowFunction inputs, Func<double[][], ModelAnswer[]> run)
    {
        var (use, count) = (problem.Models[index], cases[index].Scenarios.Count);
        var layout = new CaseLayout(count, [.. use.Model.Inputs.Select(_ => true)]);
        var model = new CaseModel("scenario", use.Model, new("case", 1, count), layout) { Run = run };
        return new(null, model, inputs, cases[index].FirstColumn)
        {
            RunsScenarios = true,
            ListedInputs =
                [.. Enumerable.Range(0, count).SelectMany(each => use.ListedInputs.Select(input => layout[each][input]))],
        };
    }

    private int Objective(int nominal, ScenarioDemands demands)
    {
        var rule = demands.Mean;
        var first = rule.NominalWeight switch
        {
            0 => graph.Constant(0),
            1 => nominal,
            var weight => graph.Apply(Operation.Multiply, graph.Constant(weight), nominal),
        };
        var mean = rule.Scenarios.Aggregate(first, (sum, scenario) => Sum(sum, rule.Weight, NodeOf(new(0, scenario))));
        return demands.WorstCases.Where(demand => demand.Row == 0).Select(NodeOf).DefaultIfEmpty(mean)
            .Aggregate((worst, next) => graph.Apply(Operation.Max, worst, next));
    }

    /// <summary>The exponents are taken from their mean, so that they stay small as the regions move together.</summary>
    private int Quantile(QuantileModel model)
    {
        var rises = Array.ConvertAll(model.Regions, region => Sum(graph.Constant(-region.Value), 1, NodeOf(region.At)));
        var mean = model.Regions.Zip(rises).Aggregate(graph.Constant(0), (sum, pair) => Sum(sum, pair.First.Share, pair.Second));
        var shifted = Sum(graph.Constant(model.Quantile), 1, mean);
        if (rises.Length == 1)
        {
            return shifted;
        }

        var total = model.Regions.Zip(rises).Aggregate(graph.Constant(0), (sum, pair) => Sum(sum, pair.First.Share, graph.Apply(
            Operation.Exp, Sum(graph.Constant(0), 1 / model.Scale, graph.Apply(Operation.Subtract, pair.Second, mean)))));
        return Sum(shifted, model.Scale, graph.Apply(Operation.Log, total));
    }

    private int Sum(int first, double factor, int second) =>
        graph.Apply(Operation.Add, first, graph.Apply(Operation.Multiply, graph.Constant(factor), second));

    private int NodeOf(ScenarioRow demand)
    {
        if (!responses.TryGetValue(demand.Scenario, out var nodes))
        {
            responses[demand.Scenario] = nodes = Copy(problem.Responses, demand.Scenario);
        }

        return nodes[demand.Row];
    }

    /// <summary>The nodes of some rows in a scenario, or else at the nominal values.</summary>
    private int[] Copy(IRowFunction rows, double[]? scenario)
    {
        var tape = TapeOf(rows);
        var copies = graph.Copy(tape, (node, _) =>
            scenario is not null && tape.Nodes[node] is { Operation: Operation.Column, A: var column }
                ? ColumnIn(scenario, column)
                : null);
        return Array.ConvertAll(tape.Roots, root => copies[root]);
    }

    private int ColumnIn(double[] scenario, int column)
    {
        if (column >= problem.InputCount)
        {
            // A model that the scenario does not need feeds only rows that are not taken.
            var model = owners[column - problem.InputCount];
            var (use, (scenarios, first)) = (problem.Models[model], cases[model]);
            var at = scenarios.FindIndex(each => ExactVector.Comparer.Equals(each, scenario));
            return graph.Column(at < 0 ? column : first + (at * use.Model.Outputs.Count) + column - use.FirstColumn);
        }

        var value = Array.FindIndex(frame.Scatter.Values, each => each.Column == column);
        var (factor, offset) = value < 0 ? (1, 0) : frame.Map(value, scenario[value]);
        return Sum(graph.Constant(offset), factor, graph.Column(column));
    }

    private HashSet<int> ModelsFeeding(IEnumerable<int> rows)
    {
        var (starts, columns) = problem.Responses.JacobianSparsity;
        var (found, pending) =
            (new HashSet<int>(), new Stack<int>(rows.SelectMany(row => columns[starts[row]..starts[row + 1]])));
        while (pending.TryPop(out var column))
        {
            if (column >= problem.InputCount && found.Add(owners[column - problem.InputCount]))
            {
                Array.ForEach(problem.Models[owners[column - problem.InputCount]].Inputs.JacobianSparsity.Columns, pending.Push);
            }
        }

        return found;
    }
}
