using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Problems;
using Leeway.Search.Listed;

namespace Leeway.Analysis.Listed;

/// <summary>
/// Which other values of each listed variable are acceptable. At depth verify each is tried with the other variables held, and at
/// depth full a search follows with them free. A value is called acceptable only on a design that was evaluated.
/// </summary>
internal sealed class ListedLeeway(ListedSearch search)
{
    /// <summary>
    /// How many values are examined on each side, and how many in a row may be unacceptable before that side ends.
    /// </summary>
    private const int MostCheapValues = 30, MostCostlyValues = 10, CheapMisses = 2;

    /// <summary>Of a table in formulas, this many of the nearest rows are examined.</summary>
    private const int MostCheapRows = 200;

    /// <summary>The shares of a tree's usual effort for the runners-up, for one value, and for all values together.</summary>
    private const double RankingShare = 0.1, ValueShare = 0.02, TotalShare = 0.5;

    /// <summary>
    /// A linear tree's usual effort is far more than most proofs need, so the leeway takes a smaller share of it.
    /// </summary>
    private const double LinearScale = 0.1;

    private readonly ListedSpace space = search.Space;
    private readonly ListedDesign best = search.Space.Best!;
    private readonly Dictionary<(int Variable, double Position), ListedDesign> alone = [];
    private readonly Enumeration enumeration = new(search.Space);
    private double spent;

    public List<string> Notes { get; } = [];

    /// <summary>In the objective's units; null if there is no objective.</summary>
    public double? Loss { get; } = search.Space.AllowedLoss;

    private bool IsCheap => !space.Evaluator.IsCostly;

    /// <summary>An acceptable objective is below this. A tie is acceptable even without a loss.</summary>
    private double Ceiling => Loss is { } loss
        ? Math.BitIncrement(best.Objective + Math.Max(loss, best.Objective - space.CutoffOf(best)))
        : double.PositiveInfinity;

    public void Run(Depth depth)
    {
        try
        {
            if (depth >= Depth.Verify)
            {
                Scan(IsAcceptableAlone);
                Rank();
            }

            if (depth == Depth.Full)
            {
                Scan((variable, position) => IsAcceptableAlone(variable, position) || IsAcceptableReadjusted(variable, position));
            }
        }
        catch (RunStoppedException stop)
        {
            Notes.Add($"The leeway of the listed variables is incomplete, because {stop.Message}.");
        }
    }

    /// <summary>The values that were examined, and any others that an acceptable design has.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<ListedValue>> Values(Depth depth)
    {
        var acceptable = space.Tried.Where(design => depth > Depth.None && design.Objective < Ceiling).ToList();
        var examined = alone.Keys.ToLookup(key => key.Variable, key => key.Position);
        return Named.Of(space.Variables.Select((variable, k) => (variable.Name, (IReadOnlyList<ListedValue>)
            [.. acceptable.Append(best).Select(design => design.Positions[k]).Union(examined[k]).Order()
                .Select(position => Describe(k, position))])));
    }

    private ListedValue Describe(int variable, double position)
    {
        var held = position == best.Positions[variable] ? best : alone.GetValueOrDefault((variable, position));
        var found = space.BestWith(variable, position);
        var broken = held is { IsFeasible: false, Point: { Failed: false } point }
            ? Tolerances.Worst(space.AtStart, point, point.Allowed)
            : null;
        return new()
        {
            Value = space.Variables[variable] is ListedNumber number ? number.Values[position] : null,
            Row = (space.Variables[variable] as ListedRow)?.Source.RowNames[(int)position],
            Alone = held is null ? null : held.Objective < Ceiling,
            Breaks = broken is { } row ? space.AtStart.Labels.Rows[row] : null,
            Readjusted = found?.Objective < Ceiling,
            Objective = found is null ? null : space.AtStart.Stated(found.Objective),
        };
    }

    /// <summary>Numbers are examined outward from the chosen one, and rows nearest first.</summary>
    private void Scan(Func<int, double, bool> isAcceptable)
    {
        foreach (var (k, variable) in space.Variables.Index())
        {
            var chosen = best.Positions[k];
            if (variable is ListedRow choice)
            {
                foreach (var row in IsCheap ? choice.ByDistance(chosen).Take(MostCheapRows) : choice.Neighbours(chosen))
                {
                    isAcceptable(k, row);
                }

                continue;
            }

            foreach (var sign in (int[])[-1, 1])
            {
                var (steps, misses, most) = (1, 0, IsCheap ? MostCheapValues : MostCostlyValues);
                var (open, mostMisses) = (space.Everything[k], IsCheap ? CheapMisses : 1);
                for (; steps <= most && misses < mostMisses && open.Contains(chosen + (sign * steps)); steps++)
                {
                    misses = isAcceptable(k, chosen + (sign * steps)) ? 0 : misses + 1;
                }

                if (steps > most && misses == 0)
                {
                    Remark(FormattableString.Invariant(
                        $"At most {most} listed values on each side were examined, and further ones may be acceptable."));
                }
            }
        }
    }

    private void Remark(string note) => Notes.AddRange(Notes.Contains(note) ? [] : [note]);

    private bool IsAcceptableAlone(int variable, double position)
    {
        if (!alone.TryGetValue((variable, position), out var design))
        {
            alone[(variable, position)] = design = space.Evaluate([best.With(variable, position)], best.Point.X)[0];
        }

        return design.Objective < Ceiling;
    }

    private bool IsAcceptableReadjusted(int variable, double position)
    {
        bool IsFound() => space.BestWith(variable, position)?.Objective < Ceiling;
        Alternatives[] region = [.. space.Everything.Select((open, k) => k == variable ? open.Just(position) : open)];
        if (IsFound())
        {
            return true;
        }

        if (search.Tree is null)
        {
            new SequentialSearch(space, region, IsFound).From(best.With(variable, position), best.Point.X);
        }
        else if (spent >= TotalShare || !Search(region, () => IsFound() ? double.NegativeInfinity : Ceiling, ValueShare))
        {
            Remark("The search for readjusted designs was cut short for some listed values, so more of them may be acceptable.");
        }

        return IsFound();
    }

    /// <summary>Formulas are searched again for the runners-up. A model's are only those that were tried anyway.</summary>
    private void Rank()
    {
        if (search.Tree is not null && space.AtStart.HasObjective)
        {
            double Cutoff() => space.CutoffOf(space.Ranked.ElementAtOrDefault(ListedSpace.MostRanked - 1));
            Search(space.Everything, Cutoff, RankingShare);
        }
    }

    /// <summary>Searches formulas in the way that served for the design. Returns whether the search was complete.</summary>
    private bool Search(Alternatives[] region, Func<double> cutoff, double share)
    {
        if (search.WasEnumerated && space.Continuous.Length == 0)
        {
            // The proof took at most the usual work, and one value's part of it takes far less.
            var isComplete = enumeration.Search(region, cutoff, share / RankingShare * Enumeration.UsualWork, null);
            spent += TotalShare * enumeration.Work / Enumeration.UsualWork / 2;
            return isComplete;
        }

        var scale = search.Tree is LinearTree ? LinearScale : 1;
        search.Tree!.Search(region, cutoff, scale * share);
        spent += search.Tree.Outcome.Share / scale;
        return search.Tree.Outcome.Bound >= cutoff();
    }
}
