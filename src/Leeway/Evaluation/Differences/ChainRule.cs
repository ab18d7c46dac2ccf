using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Evaluation.Differences;

/// <summary>The derivative of every column (row) by every free variable (column), their errors, and each column's noise.</summary>
internal sealed record Tangents(Matrix Slopes, Matrix Errors, double[] Noise);

/// <summary>
/// Carries derivatives through the models, stage by stage. Each model is differenced alone, with what feeds it moved
/// along its tangent, so nothing upstream runs again. In a loop the outputs are moves of their own, and the linear
/// equations of consistency are solved (the global sensitivity equations), so no loop is converged again either.
/// </summary>
internal sealed class ChainRule(Evaluator evaluator, Freedom freedom)
{
    private readonly Dictionary<ModelRunner, Differencer> differencers =
        evaluator.Graph.NeededModels.ToDictionary(model => model, model => new Differencer(model.Use.Model.Outputs.Count));

    private readonly Dictionary<ModelRunner, ModelSite> lastSites = [];

    public Tangents? Differentiate(Snapshot snapshot, double[] scales, Effort effort)
    {
        var (columns, size) = (snapshot.Columns, scales.Length);
        var tangents = new Tangents(new(columns.Length, size), new(columns.Length, size), new double[columns.Length]);
        for (var j = 0; j < size; j++)
        {
            tangents.Slopes[freedom.Columns[j], j] = 1;
        }

        foreach (var stage in evaluator.Graph.Needed)
        {
            var moves = Moves(stage, columns, scales, tangents);
            var local = new Dictionary<int, (double[] Slopes, double[] Errors)>();
            foreach (var model in stage.Models)
            {
                var inputSlopes = freedom.SlopesOf(model.Use.Inputs, columns, scales).Jacobian;
                var site = lastSites[model] = new ModelSite(model, columns, moves, inputSlopes);
                if (differencers[model].Measure(site, effort) is not { } found)
                {
                    return null;
                }

                foreach (var output in model.UsedOutputs)
                {
                    local[model.Use.FirstColumn + output] = (found.Slopes.Row(output).ToArray(), found.Errors.Row(output).ToArray());
                    tangents.Noise[model.Use.FirstColumn + output] = found.Noise[output];
                }

                Inherit(model, inputSlopes, tangents, local);
            }

            Store(stage, moves, local, tangents);
        }

        return Vectors.AreFinite(tangents.Slopes.Entries) ? tangents : null;
    }

    /// <summary>Measures each model's noise where it was last differentiated. Returns whether any is much more than was assumed.</summary>
    public bool SurveyNoise() => lastSites.Aggregate(false, (any, pair) => any | differencers[pair.Key].Survey(pair.Value));

    /// <summary>An output is at least as uncertain, in proportion, as the most uncertain model output that feeds it.</summary>
    private void Inherit(ModelRunner model, SparseMatrix inputSlopes, Tangents tangents, Dictionary<int, (double[] Slopes, double[] Errors)> local)
    {
        var share = inputSlopes.Columns.Where(column => column >= evaluator.Problem.InputCount)
            .Select(column => Vectors.Largest(tangents.Errors.Row(column)) / Vectors.Largest(tangents.Slopes.Row(column)))
            .Where(ratio => ratio < 1).DefaultIfEmpty().Max();
        foreach (var (slopes, errors) in model.UsedOutputs.Select(output => local[model.Use.FirstColumn + output]))
        {
            Vectors.AddScaled(errors, share, Array.ConvertAll(slopes, Math.Abs));
        }
    }

    private List<Move> Moves(ModelStage stage, double[] columns, double[] scales, Tangents tangents)
    {
        var moves = freedom.Moves(columns, scales, tangents.Slopes);
        foreach (var column in stage.IsLoop ? stage.Columns : [])
        {
            var direction = new double[columns.Length];
            direction[column] = 1;
            moves.Add(new(column, direction, columns[column] == 0 ? 1 : Math.Abs(columns[column]), double.PositiveInfinity, double.PositiveInfinity));
        }

        return moves;
    }

    private static void Store(ModelStage stage, List<Move> moves, Dictionary<int, (double[] Slopes, double[] Errors)> local, Tangents tangents)
    {
        var size = tangents.Slopes.Columns;
        var response = stage.IsLoop ? LoopResponse(stage, moves[size..], local, size) : Matrix.Identity(stage.Columns.Length);
        var noise = Array.ConvertAll(stage.Columns, column => tangents.Noise[column]);
        for (var a = 0; a < stage.Columns.Length; a++)
        {
            var column = stage.Columns[a];
            tangents.Noise[column] = stage.IsLoop ? LoopSolver.Agreement * moves[size + a].Scale : 0;
            for (var b = 0; b < stage.Columns.Length; b++)
            {
                if (response[a, b] != 0)
                {
                    Vectors.AddScaled(tangents.Slopes.Row(column), response[a, b], local[stage.Columns[b]].Slopes.AsSpan(0, size));
                    Vectors.AddScaled(tangents.Errors.Row(column), Math.Abs(response[a, b]), local[stage.Columns[b]].Errors.AsSpan(0, size));
                    tangents.Noise[column] += Math.Abs(response[a, b]) * noise[b];
                }
            }
        }
    }

    /// <summary>The inverse of I - ∂y/∂y: how a push on one output of a loop settles over all of them.</summary>
    private static Matrix LoopResponse(ModelStage stage, List<Move> outputs, Dictionary<int, (double[] Slopes, double[] Errors)> local, int first)
    {
        var count = outputs.Count;
        var equations = Matrix.Identity(count);
        for (var a = 0; a < count; a++)
        {
            for (var b = 0; b < count; b++)
            {
                equations[a, b] -= local[stage.Columns[a]].Slopes[first + b] * outputs[b].Scale / outputs[a].Scale;
            }
        }

        var (factors, units, response) = (new RowSpace(equations), Matrix.Identity(count), new Matrix(count, count));
        for (var b = 0; b < count; b++)
        {
            var settled = factors.ShortestStep(units.Row(b));
            for (var a = 0; a < count; a++)
            {
                response[a, b] = settled[a] * outputs[a].Scale / outputs[b].Scale;
            }
        }

        return response;
    }
}
