using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Optimality;

/// <summary>Each row's forward differences, in scales, at one iteration of solutions that advance side by side.</summary>
internal sealed record SlopeSample(long Iteration, double[] Design, double[][] Jacobian);

/// <summary>Each row's Hessian on <see cref="SampledQuadratic.Basis"/>, at one such iteration.</summary>
internal sealed record CurvatureSample(long Iteration, double[] Design, Matrix[] Hessians);

/// <summary>
/// Slopes and curvatures near a design, from differences between unconverged solutions. A difference converges as the solver
/// does, so what it has yet to change is less than what it changed in the last time constant. That change is taken as its error.
/// Third derivatives are not measured; they are taken to be as large, over one scale, as the second.
/// </summary>
/// <param name="Scales">The unit of each variable.</param>
/// <param name="Basis">Orthonormal directions that span the variables which no bound holds.</param>
/// <param name="Free">How many of those, from the first, lie along the constraints that bind.</param>
/// <param name="Perturbation">The step of the forward differences.</param>
internal sealed record SampledQuadratic(double[] Scales, Matrix Basis, int Free, double Perturbation)
{
    /// <summary>The step of the second differences: as far as the verdict trusts a curvature to place a minimum.</summary>
    public const double Step = Accuracy.Close;

    public IReadOnlyList<SlopeSample> Slopes { get; init; } = [];

    public IReadOnlyList<CurvatureSample> Curvatures { get; init; } = [];

    /// <summary>For each row, the error of its printed digits.</summary>
    public double[] Noise { get; init; } = [];

    /// <summary>The solver's, in iterations.</summary>
    public double TimeConstant { get; init; }

    /// <summary>The directions along the constraints.</summary>
    public Matrix Tangents => Matrix.FromRows(Basis.RowList()[..Free], Scales.Length);

    /// <summary>
    /// The same, in the light of a time constant that was found later. A change bounds what is to come only if it is taken over a
    /// half-life or more, so this is null if the samples span less.
    /// </summary>
    public SampledQuadratic? AtPace(double timeConstant)
    {
        var halfLife = Math.Log(2) * timeConstant;
        var span = Math.Min(Slopes[^1].Iteration - Slopes[0].Iteration, Curvatures[^1].Iteration - Curvatures[0].Iteration);
        return span >= halfLife ? this with { TimeConstant = Math.Max(TimeConstant, halfLife) } : null;
    }

    /// <summary>The principal axes, along the constraints, of a weighted sum of the rows at a design.</summary>
    public PrincipalAxis[] AxesAt(double[] design, double[] weights)
    {
        var (tangents, hessians, slopeAlong) = (Tangents, Hessians(weights), SlopesAt(design, weights));
        var reduced = hessians.ConvertAll(hessian => hessian.Along(tangents));
        var eigen = SymmetricEigen.Of(reduced[^1]);
        var steadyError = (4 * Vectors.AbsoluteDot(Noise, weights) / (Step * Step))
            + ((Step + Vectors.Norm(StepTo(design, Curvatures[^1].Design))) * Vectors.Largest(eigen.Values));
        return [.. eigen.Vectors.RowList().Zip(eigen.Values, (shares, curvature) =>
        {
            var direction = tangents.TransposedTimes(shares);
            var (slope, error) = slopeAlong(direction);
            var change = reduced.Max(hessian => Vectors.Norm(Vectors.Step(hessian.Times(shares), -curvature, shares)));
            return new PrincipalAxis(direction, slope, curvature, change + steadyError) { SlopeError = error };
        })];
    }

    /// <summary>Each row's slopes at a design, in the user's units.</summary>
    public Derivatives DerivativesAt(double[] design)
    {
        var (jacobian, errors) = (new Matrix(Noise.Length, Scales.Length), new Matrix(Noise.Length, Scales.Length));
        foreach (var (row, weights) in Matrix.Identity(Noise.Length).RowList().Index())
        {
            var slopes = Matrix.Identity(Scales.Length).RowList().Select(SlopesAt(design, weights));
            foreach (var (j, (slope, error)) in slopes.Index())
            {
                (jacobian[row, j], errors[row, j]) = (slope / Scales[j], error / Scales[j]);
            }
        }

        return new(SparseMatrix.FromDense(jacobian), Noise, errors.Entries);
    }

    /// <summary>The gain that is left along some axes, and that their errors could hide, at their least curvatures.</summary>
    public OptimalityGap GapAlong(NumericProblem problem, double objective, PrincipalAxis[] axes)
    {
        var least = Array.ConvertAll(
            axes, axis => axis with { Curvature = axis.Curvature - axis.CurvatureError, CurvatureError = 0 });
        var variation = least.Select(axis => axis.Curvature).Append(Vectors.Largest(Slopes[^1].Jacobian[0])).Max();
        return new(
            least.Sum(axis => axis.GainFor(axis.Slope)),
            Math.Min(Accuracy.Demanded(problem).Gain(objective, variation), Accuracy.MostShare * Math.Abs(objective)),
            least.Sum(axis => axis.GainFor(axis.SlopeError)));
    }

    /// <summary>
    /// The slope of a weighted sum of the rows along any direction, with its error. The Hessian carries it the short way to the
    /// design, and takes out the error of a forward difference, which is half its step times its curvature.
    /// </summary>
    private Func<double[], (double Slope, double Error)> SlopesAt(double[] design, double[] weights)
    {
        var (move, hessians) = (StepTo(design, Slopes[^1].Design), Hessians(weights));
        var differences = Recent(Slopes, sample => sample.Iteration)
            .ConvertAll(sample => Matrix.FromRows(sample.Jacobian, Scales.Length).TransposedTimes(weights));
        var corrections = hessians.ConvertAll(
            hessian => hessian.Times(move).Select((change, j) => change - (Perturbation * hessian[j, j] / 2)).ToArray());
        var (stiffest, noise) = (Vectors.Norm(hessians[^1].Entries), Vectors.AbsoluteDot(Noise, weights));

        // A move onto a bound leaves the basis, so no measured curvature covers it.
        var unmeasured = Vectors.Norm(Vectors.Step(move, -1, Basis.TransposedTimes(Basis.Times(move))));
        return direction =>
        {
            double Change(List<double[]> samples) =>
                samples.Max(sample => Math.Abs(Vectors.Dot(Vectors.Step(sample, -1, samples[^1]), direction)));
            var count = direction.Sum(Math.Abs);
            return (
                Vectors.Dot(differences[^1], direction) + Vectors.Dot(corrections[^1], direction),
                Change(differences) + Change(corrections) + (2 * count * noise / Perturbation)
                    + (stiffest * (unmeasured + (Step * ((count * Perturbation / 2) + Vectors.Norm(move))))));
        };
    }

    /// <summary>The recent Hessians of a weighted sum of the rows, by the variables.</summary>
    private List<Matrix> Hessians(double[] weights) => Recent(Curvatures, sample => sample.Iteration).ConvertAll(sample =>
    {
        var sum = new Matrix(Basis.Rows, Basis.Rows);
        foreach (var (hessian, weight) in sample.Hessians.Zip(weights))
        {
            Vectors.AddScaled(sum.Entries, weight, hessian.Entries);
        }

        return sum.Along(Basis.Transposed());
    });

    private double[] StepTo(double[] design, double[] from) => [.. design.Select((value, j) => (value - from[j]) / Scales[j])];

    /// <summary>The last samples that together span a time constant.</summary>
    private List<T> Recent<T>(IReadOnlyList<T> samples, Func<T, long> iterationOf) => [.. samples.Where((_, k) =>
        k == samples.Count - 1 || iterationOf(samples[k + 1]) > iterationOf(samples[^1]) - TimeConstant)];
}
