using Leeway.Evaluation;
using Leeway.Evaluation.Models;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>A design as its solutions stand, converged or not.</summary>
/// <param name="Point">The rows, or why a solution broke down.</param>
/// <param name="Columns">The variables, parameters and model outputs.</param>
/// <param name="Residual">That of the model which is furthest from converged.</param>
/// <param name="ScaledResidual">That residual over its model's tolerance: at most 1 when every model has converged.</param>
internal sealed record Reading(Point Point, double[] Columns, double Residual, double ScaledResidual);

/// <summary>
/// Solutions that advance side by side, each lane at a design of its own that may change on the way. A lane has one solution
/// of each iterative model; other models run as usual, and a loop through an iterative model makes one sweep at each advance.
/// One advance of one lane counts as an evaluation.
/// </summary>
internal sealed class SolverEnsemble(DesignSpace space) : IDisposable
{
    /// <summary>Stands in for a tolerance of 0, so that residuals can be divided by it.</summary>
    private const double LeastTolerance = 1e-100;

    private readonly Evaluator evaluator = space.Evaluator;
    private readonly ModelRunner[] solvers = [.. space.Evaluator.Graph.NeededModels.Where(model => model.Solutions is not null)];
    private readonly List<Lane> lanes = [];

    public int Count => lanes.Count;

    /// <summary>How many iterative models each lane has.</summary>
    public int Solvers => solvers.Length;

    /// <summary>The most iterations that every model allows at one design.</summary>
    public int MaxIterations => solvers.Min(solver => solver.Solutions!.Model.MaxIterations);

    /// <summary>Drops the last lanes, or adds new ones at the solvers' own first guesses.</summary>
    public void Resize(int count)
    {
        for (; lanes.Count > count; lanes.RemoveAt(lanes.Count - 1))
        {
            Array.ForEach(lanes[^1].Solutions, solution => solution.Dispose());
        }

        while (lanes.Count < count)
        {
            lanes.Add(new([.. solvers.Select(solver => solver.Solutions!.Model.Start())], FirstColumns()));
        }
    }

    /// <summary>Adds lanes in the state of the first. Returns false if a model cannot copy its solutions.</summary>
    public bool AddCopiesOfMain(int count)
    {
        for (var k = 0; k < count; k++)
        {
            Solution[] copies = [.. lanes[0].Solutions.Select(solution => solution.Copy()).OfType<Solution>()];
            if (copies.Length < solvers.Length)
            {
                Array.ForEach(copies, copy => copy.Dispose());
                return false;
            }

            lanes.Add(new(copies, [.. lanes[0].Snapshot.Columns]));
        }

        return true;
    }

    /// <summary>Advances as many lanes as there are designs, from the first.</summary>
    public Reading[] Advance(IReadOnlyList<double[]> designs, int iterations, Purpose purpose)
    {
        var (budget, inputs) = (evaluator.Budget, designs.Select(design => space.Free.Inputs(space.Clamp(design))).ToArray());
        var moving = lanes[..designs.Count];
        return budget.Spend(
            [.. inputs.Select((values, k) => (double[])[.. values, budget.Count, k, double.NaN])],
            () =>
            {
                foreach (var (lane, values) in moving.Zip(inputs))
                {
                    values.CopyTo(lane.Snapshot.Columns, 0);
                    (lane.Snapshot.Failure, lane.Residual, lane.ScaledResidual) = (null, 0, 0);
                }

                Array.ForEach(evaluator.Graph.Needed, stage => Run(stage, moving, iterations, purpose));
                return moving.Zip(designs, Read).ToArray();
            },
            reading => reading.Point.Failure);
    }

    /// <summary>The largest share of a model's output that is lost in the digits that it prints.</summary>
    public double Coarseness(Reading reading) =>
        Noises(reading).Max(output => reading.Columns[output.Column] is not 0 and var value ? output.Level / Math.Abs(value) : 0);

    /// <summary>The error that those digits leave in each row.</summary>
    public double[] Noise(Reading reading, double[] scales)
    {
        var (slopes, noise, _) = space.Free.SlopesOf(evaluator.Problem.Responses, reading.Columns, scales);
        var levels = new double[reading.Columns.Length];
        foreach (var (column, level) in Noises(reading))
        {
            levels[column] = level;
        }

        for (var row = 0; row < noise.Length; row++)
        {
            noise[row] += Vectors.Dot(Array.ConvertAll(slopes.DenseRow(row), Math.Abs), levels);
        }

        return noise;
    }

    /// <summary>Null if a model cannot save its solutions.</summary>
    public SavedLane[]? Save()
    {
        var saved = lanes.ConvertAll(lane => Array.ConvertAll(lane.Solutions, solution => solution.Save()));
        return saved.Exists(states => states.Contains(null))
            ? null
            : [.. saved.Zip(
                lanes, (states, lane) => new SavedLane(states!, lane.Snapshot.Columns[evaluator.Problem.InputCount..]))];
    }

    /// <summary>Makes a lane of each. Returns false if one does not fit the models.</summary>
    public bool Restore(IReadOnlyList<SavedLane> saved)
    {
        Resize(saved.Count);
        foreach (var (lane, (states, outputs)) in lanes.Zip(saved))
        {
            if (states.Length != solvers.Length || !lane.Solutions.Zip(states).All(pair => pair.First.Restore(pair.Second)))
            {
                return false;
            }

            if (outputs.Length == lane.Snapshot.Columns.Length - evaluator.Problem.InputCount)
            {
                outputs.CopyTo(lane.Snapshot.Columns, evaluator.Problem.InputCount);
            }
        }

        return true;
    }

    /// <summary>Leaves the solutions as warm starts for ordinary evaluations.</summary>
    /// <param name="isWholeAnalysis">Whether all the work so far has been to converge one cold solution at one design.</param>
    public void HandOver(bool isWholeAnalysis)
    {
        foreach (var (m, solver) in solvers.Index())
        {
            solver.Solutions!.Work.PerAnalysis ??= isWholeAnalysis ? solver.Solutions.Work.Iterations : null;
            foreach (var (k, lane) in lanes.Index())
            {
                Action<Solution, double[]> give = k == 0 ? solver.Solutions.Adopt : solver.Solutions.Offer;
                give(lane.Solutions[m], solver.InputsAt(lane.Snapshot.Columns));
            }
        }

        lanes.Clear();
    }

    /// <summary>Converges a new solution of each model at these columns, only to count its iterations.</summary>
    public void MeasureAnalysis(double[] columns) => Array.ForEach(solvers, solver => solver.MeasureAnalysis(columns));

    public void Dispose() => Resize(0);

    private IEnumerable<(int Column, double Level)> Noises(Reading reading) =>
        from model in evaluator.Graph.NeededModels
        from output in model.UsedOutputs
        let column = model.Use.FirstColumn + output
        select (column, model.Noise.At(output, reading.Columns[column]));

    private double[] FirstColumns()
    {
        var columns = Vectors.Filled(evaluator.Graph.ColumnCount, double.NaN);
        foreach (var model in evaluator.Graph.Needed.Where(stage => stage.IsLoop).SelectMany(stage => stage.Models))
        {
            Array.ForEach(
                model.UsedOutputs, output => columns[model.Use.FirstColumn + output] = model.Use.Model.Guess(output) ?? 1);
        }

        return columns;
    }

    private Reading Read(Lane lane, double[] design)
    {
        var columns = (double[])lane.Snapshot.Columns.Clone();
        var point = lane.Snapshot.Failure is { } reason ? Point.FailedAt(design, reason) : space.PointOf(design, columns);
        return new(point, columns, lane.Residual, lane.ScaledResidual);
    }

    private void Run(ModelStage stage, List<Lane> moving, int iterations, Purpose purpose)
    {
        List<Lane> Sound() => moving.FindAll(lane => lane.Snapshot.Failure is null);
        if (stage.IsLoop && Array.TrueForAll(stage.Models, model => model.Solutions is null))
        {
            LoopSolver.Solve(stage, [.. Sound().Select(lane => lane.Snapshot)]);
            return;
        }

        foreach (var model in stage.Models)
        {
            if (model.Solutions is null)
            {
                model.Fill(Sound().ConvertAll(lane => lane.Snapshot));
            }
            else
            {
                Iterate(model, Sound(), iterations, purpose);
            }
        }
    }

    private void Iterate(ModelRunner solver, List<Lane> sound, int iterations, Purpose purpose)
    {
        var (index, tolerance) = (Array.IndexOf(solvers, solver), Math.Max(solver.Solutions!.Model.Tolerance, LeastTolerance));
        var iterates = solver.Advance([.. sound.Select(lane => (lane.Solutions[index], lane.Snapshot))], iterations, purpose);
        foreach (var (lane, residual) in sound.Zip(iterates).Where(pair => pair.Second / tolerance >= pair.First.ScaledResidual))
        {
            (lane.Residual, lane.ScaledResidual) = (residual, residual / tolerance);
        }
    }

    private sealed class Lane(Solution[] solutions, double[] columns)
    {
        public Solution[] Solutions { get; } = solutions;

        public Snapshot Snapshot { get; } = new(columns);

        public double Residual { get; set; }

        public double ScaledResidual { get; set; }
    }
}

/// <summary>A lane's solutions as their models save them, and its last outputs, which a loop goes on from.</summary>
internal sealed record SavedLane(byte[][] States, double[] Outputs);
