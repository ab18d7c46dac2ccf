using Leeway.Evaluation;
using Leeway.Evaluation.Models;

namespace Leeway.Pictures;

/// <summary>
/// Evaluates formulas and cheap models for pictures. It has a budget of its own, so that a result is the same with pictures
/// as without.
/// </summary>
internal sealed class Sampler
{
    /// <summary>With more variables and constraints than this, a map would take longer than the search did.</summary>
    private const int MostNumbers = 10_000;

    private readonly DesignSpace space;

    private Sampler(DesignSpace space) => this.space = space;

    /// <summary>How many samples span a picture. They are joined by cubics, so few are needed.</summary>
    public int Side => space.IsCheap ? 41 : 21;

    /// <summary>Null if a model is costly or keeps a solver's state, or the problem is too large.</summary>
    public static Sampler? For(DesignSpace searched)
    {
        var (evaluator, budget) = (searched.Evaluator, searched.Evaluator.Budget);
        var isCostly = evaluator.Graph.NeededModels.Any(model => model.Use.Model is { IsCostly: true } or IterativeModel);
        if (isCostly || searched.Size + searched.Rows > MostNumbers)
        {
            return null;
        }

        var own = new EvaluationBudget(
            searched.IsCheap ? null : budget.Remaining, budget.Jobs, null, budget.Cancellation)
        { Solvers = budget.Solvers };
        return new(DesignSpace.Over(new Evaluator(evaluator.Problem, own), searched.Free));
    }

    /// <summary>
    /// Some rows at each design: NaN where it fails. Null if the budget or an interrupt does not allow them all. A design outside
    /// a mixture's region gets the values of the nearest one inside, but for the linear rules that it breaks.
    /// </summary>
    public double[][]? At(IEnumerable<double[]> designs, int[] rows)
    {
        try
        {
            return [.. designs.Chunk(Side)
                .SelectMany(batch => space.Evaluate(batch).Zip(batch, (point, asked) => Pick(point, asked, rows)))];
        }
        catch (RunStoppedException)
        {
            return null;
        }
    }

    private double[] Pick(Point point, double[] asked, int[] rows)
    {
        var problem = space.Evaluator.Problem;
        var (rules, ruled) = (space.Domain.Rows, new double[space.Domain.IsRestricted ? space.Rows : 0]);
        if (rules.Length > 0)
        {
            problem.Responses.Evaluate(
                [.. space.Free.Inputs(asked), .. new double[problem.ColumnCount - problem.InputCount]], ruled);
        }

        return Array.ConvertAll(rows, row => rules.Contains(row) ? ruled[row] : point.Failed ? double.NaN : point.Values[row]);
    }
}
