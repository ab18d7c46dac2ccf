using Leeway.Evaluation.Models;
using Leeway.Numerics;
using Leeway.Problems;

namespace Leeway.Evaluation.Differences;

/// <summary>The slope of every column (row) along some directions (column), their errors, and each column's noise.</summary>
internal sealed record Tangents(Matrix Slopes, Matrix Errors, double[] Noise);

/// <summary>
/// Carries derivatives through the models, stage by stage. Each model is differenced alone, with what feeds it moved
/// along its tangent, so nothing upstream runs again. In a loop the outputs are moves of their own, and the linear
/// equations of consistency are solved (the global sensitivity equations), so no loop is converged again either.
/// </summary>
/// <param name="evaluator">The models.</param>
/// <param name="free">What moves.</param>
/// <param name="watcher">Told of the columns and the answer of each run that did not fail.</param>
internal sealed class ChainRule(Evaluator evaluator, FreeVariables free, Action<double[], ModelAnswer>? watcher)
{
    private readonly Dictionary<ModelRunner, Differencer> differencers =
        evaluator.Graph.NeededModels.ToDictionary(model => model, model => new Differencer(model.Use.Model.Outputs.Count));

    private readonly Dictionary<ModelRunner, ModelSite> lastSites = [];

    /// <summary>The slopes along each heading; null if a model fails on both sides of one.</summary>
    /// <param name="columns">Where.</param>
    /// <param name="scales">Of the free variables.</param>
    /// <param name="headings">Along what.</param>
    /// <param name="effort">How much to spend.</param>
    /// <param name="isWhole">Whether the headings span all the freedom that there is.</param>
    public Tangents? Differentiate(
        double[] columns, double[] scales, List<DifferenceDirection> headings, Effort effort, bool isWhole)
    {
        var tangents = new Tangents(
            new(columns.Length, headings.Count), new(columns.Length, headings.Count), new double[columns.Length]);
        foreach (var (k, heading) in headings.Index())
        {
            for (var j = 0; j < scales.Length; j++)
            {
                tangents.Slopes[free.Columns[j], k] = heading.Direction[j];
            }
        }

        foreach (var stage in evaluator.Graph.Needed)
        {
            var moves = Moves(stage, columns, headings, tangents);
            var local = new List<(double[] Slopes, double[] Errors, double Noise)>();
            foreach (var model in stage.Models)
            {
                var inputSlopes = free.SlopesOf(model.Use.Inputs, columns, scales).Jacobian;
                var site = new ModelSite(model, columns, moves, inputSlopes) { Watcher = watcher };
                lastSites[model] = isWhole ? site : lastSites.GetValueOrDefault(model, site);
                if (differencers[model].Measure(site, effort, isWhole) is not { } found)
                {
                    return null;
                }

                var inherited = InheritedError(inputSlopes, tangents);
                local.AddRange(model.UsedOutputs.Select(output => (
                    found.Slopes.Row(output).ToArray(),
                    Vectors.Step(
                        found.Errors.Row(output), inherited, Array.ConvertAll(found.Slopes.Row(output).ToArray(), Math.Abs)),
                    found.Noise[output])));
            }

            Store(stage, moves, local, tangents);
        }

        return Vectors.AreFinite(tangents.Slopes.Entries) ? tangents : null;
    }

    /// <summary>
    /// Measures each model's noise where it was last differentiated. Returns whether any is much more than was assumed.
    /// </summary>
    public bool SurveyNoise() => lastSites.Aggregate(false, (any, pair) => any | differencers[pair.Key].Survey(pair.Value));

    private static void Store(
        ModelStage stage, List<Move> moves, List<(double[] Slopes, double[] Errors, double Noise)> local, Tangents tangents)
    {
        var size = tangents.Slopes.Columns;
        double[] sizes = stage.IsLoop ? [.. stage.Columns.Select((column, a) => moves[size + a].Direction[column])] : [];
        var response = stage.IsLoop ? LoopResponse([.. local.Select(output => output.Slopes[size..])], sizes) : null;
        foreach (var (a, column) in stage.Columns.Index())
        {
            tangents.Noise[column] = stage.IsLoop ? LoopSolver.Agreement * sizes[a] : 0;
            foreach (var b in stage.IsLoop ? Enumerable.Range(0, local.Count) : [a])
            {
                var share = response?[a, b] ?? 1;
                Vectors.AddScaled(tangents.Slopes.Row(column), share, local[b].Slopes.AsSpan(0, size));
                Vectors.AddScaled(tangents.Errors.Row(column), Math.Abs(share), local[b].Errors.AsSpan(0, size));
                tangents.Noise[column] += Math.Abs(share) * local[b].Noise;
            }
        }
    }

    /// <summary>The inverse of I - ∂y/∂y: how a push on one output of a loop settles over all of them.</summary>
    /// <param name="slopes">Of each output, along a move of each output by its size.</param>
    /// <param name="sizes">Of each output.</param>
    private static Matrix LoopResponse(double[][] slopes, double[] sizes)
    {
        var (equations, units) = (Matrix.Identity(sizes.Length), Matrix.Identity(sizes.Length));
        for (var a = 0; a < sizes.Length; a++)
        {
            Vectors.AddScaled(equations.Row(a), -1 / sizes[a], slopes[a]);
        }

        var (factors, response) = (new RowSpace(equations), new Matrix(sizes.Length, sizes.Length));
        for (var b = 0; b < sizes.Length; b++)
        {
            foreach (var (a, settled) in factors.ShortestStep(units.Row(b)).Index())
            {
                response[a, b] = settled * sizes[a] / sizes[b];
            }
        }

        return response;
    }

    /// <summary>
    /// A model's slopes are at least as uncertain, in proportion, as those of the most uncertain output that feeds it.
    /// </summary>
    private double InheritedError(SparseMatrix inputSlopes, Tangents tangents) => inputSlopes.Columns
        .Where(column => column >= evaluator.Problem.InputCount)
        .Select(column => Vectors.Largest(tangents.Errors.Row(column)) / Vectors.Largest(tangents.Slopes.Row(column)))
        .Where(ratio => ratio < 1).DefaultIfEmpty().Max();

    /// <summary>
    /// A move for each heading, along which the outputs found so far follow their tangents; then one for each output of a loop.
    /// </summary>
    private List<Move> Moves(ModelStage stage, double[] columns, List<DifferenceDirection> headings, Tangents tangents)
    {
        var directions = tangents.Slopes.Transposed();
        List<Move> moves = [.. headings.Select((heading, k) =>
            new Move(
                heading.Variable is { } j ? free.Columns[j] : null, directions.Row(k).ToArray(), heading.Back, heading.Ahead)
            {
                Step = free.Columns.Select((column, i) => heading.Direction[i] == 0
                    ? null
                    : evaluator.Problem.Variables.ElementAtOrDefault(column)?.Step / Math.Abs(heading.Direction[i])).Min(),
            })];
        foreach (var column in stage.IsLoop ? stage.Columns : [])
        {
            var direction = new double[columns.Length];
            direction[column] = columns[column] == 0 ? 1 : Math.Abs(columns[column]);
            moves.Add(new(column, direction, double.PositiveInfinity, double.PositiveInfinity));
        }

        return moves;
    }
}
