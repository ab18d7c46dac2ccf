using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// What stands in for an optimised subsystem, and all beneath it, while its parent is optimised. It begins as the one facet of
/// eq. 4a. When the parent tries values at which other limits would bind, their facet is added (in place of eq. 8c). All comes
/// from the tangents at the optimum, so no analysis is run. Safe to use from several threads.
/// </summary>
internal sealed class Representation
{
    /// <summary>
    /// A facet with less slope than this, and no violation, is what two opposite limits leave when they cancel.
    /// </summary>
    private const double Level = 1e-6;

    /// <summary>An earlier cycle's facet is kept while its limits meet within this many scales of the optimum.</summary>
    private const double Nearby = 0.2;

    /// <summary>A subsystem and its children agree on their facets in two or three rounds; this only ends a crawl.</summary>
    private const int MostRounds = 6;

    private readonly Lock gate = new();
    private readonly List<Tangent> rows;
    private readonly List<Facet> facets = [];
    private readonly HashSet<ulong> keys = [];
    private readonly int[] absorbed;
    private readonly MultilevelOptions options;
    private readonly double ceiling;

    /// <param name="around">The optimum.</param>
    /// <param name="own">The tangents of the subsystem's constraints.</param>
    /// <param name="children">What stood in for its children when it was optimised.</param>
    /// <param name="options">The method's settings.</param>
    public Representation(Neighbourhood around, IEnumerable<Tangent> own, Representation[] children, MultilevelOptions options)
    {
        (Around, rows, Children, this.options, absorbed) = (around, [.. own], children, options, new int[children.Length]);
        Absorb();
        ceiling = rows.Select(row => row.IsEquality ? Math.Abs(row.Value) : row.Value).Append(0).Max();
    }

    public Neighbourhood Around { get; }

    public Representation[] Children { get; }

    /// <summary>How the optimisation behind it ended.</summary>
    public required SubsystemOutcome Outcome { get; init; }

    public Facet[] Facets
    {
        get
        {
            lock (gate)
            {
                return [.. facets];
            }
        }
    }

    public Tangent TangentOf(NodeConstraint limit) =>
        rows.First(row => limit.Facet is null ? row.Row == limit.Row : ReferenceEquals(row.Facet, limit.Facet));

    /// <param name="facet">One whose multipliers come to 1 in size, as those of a margin do.</param>
    public void Add(Facet facet)
    {
        facet = options.Cumulative == CumulativeConstraint.Squared ? SumOfSquares.RootOf(facet) : facet;
        var isTrace = facet.Value < Level
            && facet.Slope.Index().All(entry => Math.Abs(entry.Item) * Around.Scales[Around.OwnCount + entry.Index] < Level);
        if (!isTrace && Vectors.AreFinite([facet.Value, .. facet.Slope, .. facet.Hessian?.Entries ?? []])
            && keys.Add(facet.Binding.Key))
        {
            facets.Add(facet);
        }
    }

    /// <summary>
    /// Takes an earlier cycle's facets again here, if their limits still hold each other. It saves the parent rounds.
    /// </summary>
    public void Recall(Representation earlier)
    {
        var byKey = rows.ToLookup(row => row.Key);
        foreach (var binding in earlier.Facets.Select(facet => facet.Binding).Where(binding => !keys.Contains(binding.Key)))
        {
            if (binding.Rows.All(entry => byKey.Contains(entry.Row.Key)) && Extrapolation.Held(
                Around,
                binding with { Rows = [.. binding.Rows.Select(entry => (byKey[entry.Row.Key].First(), entry.Multiplier))] },
                options.Curvature, new double[Around.Given.Length]) is { Distance: <= Nearby } again)
            {
                Add(again.Facet(ceiling));
            }
        }
    }

    /// <summary>
    /// The own variables that suit other given values (eq. 4b). If they would leave a violation, its facet is added.
    /// </summary>
    public double[] Follow(double[] given)
    {
        lock (gate)
        {
            for (var round = 1; ; round++)
            {
                var (step, binding) = new ResponsePredictor(Around, rows, options.Curvature).For(Around.StepTo(given));
                double[] values = [.. Around.OwnAfter(step), .. given];
                Array.ForEach(Children, child => child.Follow(child.Around.Node.GivenBy(values)));
                if (Absorb() && round < MostRounds)
                {
                    continue;
                }

                if (binding is not null && !keys.Contains(binding.Key)
                    && Extrapolation.Held(Around, binding, options.Curvature, Around.StepTo(given)) is { } along)
                {
                    Add(along.Facet(ceiling));
                }

                return values[..Around.OwnCount];
            }
        }
    }

    /// <summary>Takes in the children's new facets. Returns whether there were any.</summary>
    private bool Absorb()
    {
        var before = rows.Count;
        foreach (var (k, child) in Children.Index())
        {
            var all = child.Facets;
            rows.AddRange(all.Skip(absorbed[k]).Select(facet => Tangent.Of(facet, Around.Values, Around.Scales)));
            absorbed[k] = all.Length;
        }

        return rows.Count > before;
    }
}

/// <summary>How a subsystem's optimisation ended. Violations are free of units, as tangents are.</summary>
/// <param name="Design">
/// Its own variables as they are in this cycle's design: for a parent, those that its children were given.
/// </param>
/// <param name="Cumulative">Its least cumulative constraint.</param>
/// <param name="Violation">The largest of its own constraints in that design.</param>
/// <param name="Distance">The same with a margin, and the root of the sum of their squares with that form.</param>
/// <param name="Reached">Whether its optimum meets its equalities.</param>
internal sealed record SubsystemOutcome(double[] Design, double Cumulative, double Violation, double Distance, bool Reached);
