using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Optimality;

namespace Leeway.Methods.Multilevel;

/// <summary>Passes the top's multipliers down: a facet's price is shared among the limits that make it up.</summary>
internal sealed class Prices
{
    private readonly Node[] nodes;

    public Prices(NodeOptimum top, Node[] nodes)
    {
        this.nodes = nodes;
        Rows = Array.ConvertAll(nodes, node => new double[node.Piece.Problem.Sides.Count + 1]);
        (Own, Facets) = (new double[nodes.Length], Array.ConvertAll(nodes, _ => new List<(Facet, double)>()));
        foreach (var (limit, weight) in top.Problem.Formulation.Limits.Zip(top.Multipliers.Skip(1)))
        {
            Rows[0][limit.Row] += limit.Facet is null ? limit.Factor * weight : 0;
            Share(limit.Facet, weight);
        }
    }

    /// <summary>For each node, the whole problem's multiplier for each row of its piece.</summary>
    public double[][] Rows { get; }

    /// <summary>
    /// For each subsystem, what a unit of room in all its own inequalities, and bounds that bind with none, is worth.
    /// </summary>
    public double[] Own { get; }

    /// <summary>For each subsystem, its facets that have a price.</summary>
    public List<(Facet Facet, double Price)>[] Facets { get; }

    /// <summary>What the verdict on a large problem checks, in place of finding its own. Null for a small one.</summary>
    public (double[] Rows, double[] Bounds)? OfWhole(DesignSpace whole, Point point, double[] scales, bool mayDifferentiate)
    {
        if (!whole.IsLarge)
        {
            return null;
        }

        var weights = new double[whole.Rows];
        weights[0] = 1;
        foreach (var node in nodes)
        {
            foreach (var (k, side) in node.Stated.Sides.Index())
            {
                weights[side + 1] = Rows[node.Number][k + 1];
            }
        }

        var slopes = mayDifferentiate && whole.IsCheap ? whole.Differentiate(point, scales, Effort.Quick) : null;
        var pulls = slopes?.Jacobian.TransposedTimes(weights) ?? new double[whole.Size];
        double Gap(int j) => Math.Abs(point.X[j] - (pulls[j] > 0 ? whole.Lower : whole.Upper)[j]);
        return (weights, [.. pulls.Select((pull, j) => Gap(j) <= KktEstimate.NearBound * scales[j] ? pull : 0)]);
    }

    private void Share(Facet? facet, double price)
    {
        if (facet is null || !(price > 0))
        {
            return;
        }

        var (number, rows) = (facet.Owner.Number, facet.Binding.Rows);
        var isReach = rows.All(entry => entry.Row.IsEquality);
        Facets[number].Add((facet, price));
        foreach (var (row, weight) in rows)
        {
            Rows[number][row.Row] += row.Facet is null ? price * weight / row.Size : 0;
            Own[number] += row.Facet is null && (isReach || !row.IsEquality) ? price * Math.Abs(weight) : 0;
            Share(row.Facet, price * weight);
        }
    }
}
