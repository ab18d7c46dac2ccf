using Leeway.Evaluation;
using Leeway.Evaluation.Differences;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Methods.Multilevel;

/// <summary>
/// A <see cref="Formulation"/> as a problem that any method can solve, with the given variables held. Its variables are the
/// node's own, then the slacks, then the overshoot of the schedule if there is one. Its rows are the limits, then that schedule.
/// </summary>
internal sealed class NodeProblem : NumericProblem
{
    /// <summary>By how much a facet or the schedule may be missed. The methods aim well below it.</summary>
    private const double FacetTolerance = 1e-8;

    /// <summary>The scale of a slack that starts at 0: violations that matter are about this large.</summary>
    private const double SlackScale = 0.05;

    private readonly DesignSpace space;
    private readonly double[] given;
    private readonly double[] ownScales;
    private readonly int own;
    private readonly int slacks;
    private SparsePattern? hessianPattern;

    /// <param name="space">The node's piece, over its own variables.</param>
    /// <param name="formulation">What to solve.</param>
    /// <param name="box">The own variables' bounds and move limits.</param>
    /// <param name="given">The values of the ancestors' variables.</param>
    /// <param name="ownScales">Of the own variables.</param>
    public NodeProblem(DesignSpace space, Formulation formulation, OwnBounds box, double[] given, double[] ownScales)
    {
        (this.space, Formulation, this.given, this.ownScales) = (space, formulation, given, ownScales);
        (own, slacks) = (space.Size, formulation.Slacks.Count);
        var scheduled = formulation.TopPenalty?.Target is null ? 0 : 1;
        Lower = [.. box.Lower, .. formulation.Slacks.Select(slack => slack.Lower), .. new double[scheduled]];
        Upper = [.. box.Upper, .. Vectors.Filled(slacks + scheduled, double.PositiveInfinity)];
        IsEquality = [false, .. formulation.Limits.Select(limit => limit.IsEquality), .. new bool[scheduled]];
    }

    public Formulation Formulation { get; }

    /// <summary>
    /// What stopped the whole run, if anything did. A method reports that as it does its own limit on iterations.
    /// </summary>
    public RunStoppedException? Interruption { get; private set; }

    public override double[] Lower { get; }

    public override double[] Upper { get; }

    public override bool[] IsEquality { get; }

    public override Traits Traits => space.Traits;

    private double? Target => Formulation.TopPenalty?.Target;

    private double Penalty => Formulation.TopPenalty?.Penalty ?? 1;

    public double[] ScalesAt(Point point) =>
        [.. ownScales, .. point.X[own..].Select(slack => Math.Max(SlackScale, Math.Abs(slack)))];

    public double Cumulative(Point point) => Formulation.Cumulative(point.X.AsSpan(own, slacks));

    /// <summary>The point with these own variables and the least slacks.</summary>
    public Point From(Point source)
    {
        var least = Formulation.SlacksFor(LimitsAt(source));
        return PointOf(source, Target is { } target ? [.. least, Math.Max(0, Formulation.Cumulative(least) - target)] : least);
    }

    /// <summary>Each limit's value without its slacks.</summary>
    public double[] LimitsAt(Point source)
    {
        double[] values = [.. source.X, .. given];
        return [.. Formulation.Limits.Select(
            limit => limit.Facet?.At(limit.Facet.Owner.GivenBy(values)) ?? limit.Factor * source.Values[limit.Row])];
    }

    public override void ThrowIfCancelled() => space.ThrowIfCancelled();

    public override Point[] Evaluate(IReadOnlyList<double[]> designs)
    {
        var inside = designs.Select(design => Clamp(design)).ToArray();
        return [.. Watched(() => space.Evaluate(Array.ConvertAll(inside, x => x[..own])))
            .Select((source, k) => source.Failure is { } reason
                ? Point.FailedAt(inside[k], reason)
                : PointOf(source, inside[k][own..]))];
    }

    public override Derivatives? Differentiate(Point point, double[] scales, Effort effort)
    {
        // The method's scales shrink with the move limits, and difference steps must not.
        var source = own == 0
            ? new(new(0, new int[space.Rows + 1], [], []), new double[space.Rows])
            : Watched(() => space.Differentiate(point.Source!, ownScales, effort));
        if (source is null)
        {
            return null;
        }

        var rows = new JacobianBuilder(source);
        double[] values = [.. point.Source!.X, .. given];
        if (Formulation.TopPenalty is not null)
        {
            rows.AddFrom(0, 1);
        }

        AddCumulative(rows, point, Target is null ? Penalty : 0, Penalty);
        rows.EndRow(Math.Abs(point.Objective));
        foreach (var limit in Formulation.Limits)
        {
            AddLimit(rows, limit, values);
            rows.EndRow(1);
        }

        if (Target is not null)
        {
            AddCumulative(rows, point, 1, -1);
            rows.EndRow(Cumulative(point));
        }

        return rows.Finish(Size);
    }

    public override SparseMatrix Hessian(Point point, double[] weights)
    {
        var (pulls, entries) = (new double[space.Rows], new List<(int Row, int Column, double Entry)>());
        pulls[0] = Formulation.TopPenalty is null ? 0 : weights[0];
        foreach (var (k, limit) in Formulation.Limits.Index())
        {
            pulls[limit.Row] += limit.Facet is null ? limit.Factor * weights[k + 1] : 0;
            for (var a = 0; a < limit.Facet?.Hessian?.Rows; a++)
            {
                var places = limit.Facet.Owner.Places;
                for (var b = 0; b <= a && places[a] < own; b++)
                {
                    if (places[b] < own)
                    {
                        entries.Add((places[a], places[b], weights[k + 1] * limit.Facet.Hessian[a, b]));
                    }
                }
            }
        }

        entries.AddRange(own == 0 ? [] : SparsePattern.EntriesOf(space.Hessian(point.Source!, pulls)));
        var onSquares = 2 * (Target is null ? Penalty * weights[0] : weights[^1]);
        entries.AddRange(
            Enumerable.Range(own, slacks).Where(j => Formulation.Slacks[j - own].IsSquared).Select(j => (j, j, onSquares)));
        return (hessianPattern ??= new(Size, entries)).Sum(entries);
    }

    public override bool SurveyNoise() => Watched(space.SurveyNoise);

    private T Watched<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (RunStoppedException stopped)
        {
            Interruption = stopped;
            throw;
        }
    }

    private Point PointOf(Point source, double[] extra)
    {
        var cumulative = Formulation.Cumulative(extra.AsSpan(0, slacks));
        var (limits, values, allowed) = (LimitsAt(source), new double[Rows], Vectors.Filled(Rows, FacetTolerance));

        // A margin is sought to a share of 1, not of itself: it is close to 0 when it matters.
        values[0] = Formulation.TopPenalty is null
            ? 1 + cumulative
            : source.Objective + (Penalty * (Target is null ? cumulative : extra[^1]));
        foreach (var (k, limit) in Formulation.Limits.Index())
        {
            values[k + 1] =
                limits[k] - (limit.Slack is { } slack ? extra[slack] : 0) + (limit.Surplus is { } surplus ? extra[surplus] : 0);
            allowed[k + 1] = limit.Facet is null ? Math.Abs(limit.Factor) * source.Allowed[limit.Row] : FacetTolerance;
        }

        if (Target is { } target)
        {
            values[^1] = cumulative - target - extra[^1];
        }

        return new([.. source.X, .. extra], values, allowed) { Source = source };
    }

    private void AddLimit(JacobianBuilder rows, NodeConstraint limit, double[] values)
    {
        if (limit.Facet is { Owner: var child } facet)
        {
            foreach (var (a, slope) in facet.SlopeAt(child.GivenBy(values)).Index()
                .Where(entry => child.Places[entry.Index] < own))
            {
                rows.Add(child.Places[a], slope);
            }
        }
        else
        {
            rows.AddFrom(limit.Row, limit.Factor);
        }

        if (limit.Slack is { } slack)
        {
            rows.Add(own + slack, -1);
        }

        if (limit.Surplus is { } surplus)
        {
            rows.Add(own + surplus, 1);
        }
    }

    private void AddCumulative(JacobianBuilder rows, Point point, double weight, double onOvershoot)
    {
        for (var j = own; j < Size; j++)
        {
            rows.Add(j, j == own + slacks ? onOvershoot : weight * (Formulation.Slacks[j - own].IsSquared ? 2 * point.X[j] : 1));
        }
    }
}
