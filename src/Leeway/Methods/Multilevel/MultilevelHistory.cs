using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>Keeps each node's history, and says at the end which subsystems limit the design and what they ask for.</summary>
internal sealed class MultilevelHistory(DesignSpace whole, Tree tree, MoveLimits limits)
{
    /// <summary>A price below this share of the largest, or a multiplier below it, is rounding error.</summary>
    private const double Trace = 1e-6;

    private readonly List<MultilevelCycle> cycles = [];
    private readonly List<SubsystemCycle>[] histories = Array.ConvertAll(tree.Nodes, _ => new List<SubsystemCycle>());
    private CycleState? last;

    public int Count => cycles.Count;

    private IEnumerable<Node> Subsystems => tree.Nodes.Skip(1);

    public void Add(CycleState state, bool[] isLate)
    {
        last = state;
        cycles.Add(new(whole.Stated(state.Point.Objective), state.Violation, limits.Share));
        foreach (var node in Subsystems)
        {
            var standing = state.Of(node).Outcome;
            histories[node.Number].Add(new(standing.Cumulative, standing.Reached, isLate[node.Number]));
        }
    }

    /// <summary>In words, for a search that cannot meet the constraints.</summary>
    public string WhyUnmet(Prices prices)
    {
        if (MostViolated() is not { } node)
        {
            return "the top level cannot meet its constraints with what its subsystems can reach";
        }

        var names = Binding(node, BindingFacets(node, prices));
        var fault = last!.Of(node).Outcome.Reached ? "cannot meet its constraints" : "cannot reach what is asked of it";
        return $"subsystem {node.Stated.Path} {fault}{(names.Length == 0 ? "" : $" ({string.Join(", ", names)})")}";
    }

    public MultilevelResult Report(Prices? prices, bool hasConverged)
    {
        if (last is null || prices is null)
        {
            return new() { Cycles = cycles };
        }

        var least = Trace * prices.Own.Max();
        double PriceOf(Node node) =>
            !hasConverged ? double.NaN : whole.HasObjective && prices.Own[node.Number] > least ? prices.Own[node.Number] : 0;
        SubsystemResult Describe(Node node) => new()
        {
            Price = PriceOf(node),
            Binding = PriceOf(node) == 0 ? [] : Binding(node, BindingFacets(node, prices)),
            Asks = Asks(node, BindingFacets(node, prices)),
            History = histories[node.Number],
        };

        var limiting = hasConverged ? Subsystems.Where(node => PriceOf(node) > 0).MaxBy(PriceOf) : MostViolated();
        return new()
        {
            Limiting = limiting?.Stated.Path,
            Cycles = cycles,
            Subsystems = new OrderedDictionary<string, SubsystemResult>(
                Subsystems.Select(node => KeyValuePair.Create(node.Stated.Path, Describe(node)))),
        };
    }

    private Node? MostViolated() => last!.AreAllMet ? null
        : Subsystems.Where(node => last.Of(node).Outcome.Violation > Trace).MaxBy(node => last.Of(node).Outcome.Violation);

    /// <summary>
    /// The facets that hold its parent back, each with its share; failing those, the one that comes nearest to it.
    /// </summary>
    private (Facet Facet, double Share)[] BindingFacets(Node node, Prices prices)
    {
        var (priced, own) = (prices.Facets[node.Number], last!.Of(node));
        var total = priced.Sum(entry => entry.Price);
        return total > 0 ? [.. priced.Select(entry => (entry.Facet, entry.Price / total)).Where(entry => entry.Item2 > Trace)]
            : own.Facets.MaxBy(facet => facet.Value) is { } nearest ? [(nearest, 1)]
            : [];
    }

    private string[] Binding(Node node, (Facet Facet, double Share)[] facets)
    {
        var rows = facets.SelectMany(entry => entry.Facet.Binding.Rows)
            .Where(entry => entry.Row.Facet is null && Math.Abs(entry.Multiplier) > Trace);
        var isReached = last!.Of(node).Outcome.Reached;
        var bounds =
            from bound in facets.SelectMany(entry => entry.Facet.Binding.Bounds).Distinct().Order()
            let variable = tree.Variables[node.Own[bound.Variable]]
            let value = last.Design[node.Own[bound.Variable]]
            let gap = Math.Abs(value - (bound.Side < 0 ? variable.Min : variable.Max))
            where gap <= Trace * limits.Scale(node.Own[bound.Variable], value)
            select $"{variable.Name} at its {(bound.Side < 0 ? "min" : "max")}";
        return [.. rows.Where(entry => !entry.Row.IsEquality || !isReached).Select(entry => entry.Row.Row).Order()
            .Select(node.NameOfRow).Distinct(), .. bounds];
    }

    private OrderedDictionary<string, double> Asks(Node node, (Facet Facet, double Share)[] facets)
    {
        var slope = new double[node.Given.Length];
        Array.ForEach(facets, entry => Vectors.AddScaled(slope, -entry.Share, entry.Facet.Slope));
        return new(
            node.Given.Select((j, k) => KeyValuePair.Create(tree.Variables[j].Name, slope[k] * limits.Scale(j, last!.Design[j])))
            .Where(ask => Math.Abs(ask.Value) > Trace).OrderByDescending(ask => Math.Abs(ask.Value)).DistinctBy(ask => ask.Key));
    }
}
