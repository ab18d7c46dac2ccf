using Leeway.Numerics;

namespace Leeway.Analysis.Box;

/// <summary>
/// A criterion's quadratic model over the positions of a box. Its highest point is sought one coordinate at a time, each exactly:
/// at an end where the model curves up, and perhaps inside a face where it curves down.
/// </summary>
internal sealed class BoxQuadraticModel
{
    /// <summary>Corners settle in a few sweeps. A top inside a face converges slowly, and is refined by the next model.</summary>
    private const int MostSweeps = 40;

    private readonly double[] from;
    private readonly double[] gradient;
    private readonly Matrix hessian;

    /// <param name="from">The position at which the derivatives were found.</param>
    /// <param name="gradient">The slopes, in the user's units.</param>
    /// <param name="hessian">The lower triangle of the second derivatives.</param>
    /// <param name="halfWidths">The size of the box.</param>
    public BoxQuadraticModel(double[] from, double[] gradient, SparseMatrix hessian, double[] halfWidths)
    {
        (this.from, this.hessian) = (from, hessian.ToDense(symmetric: true));
        this.gradient = [.. gradient.Zip(halfWidths, (slope, width) => slope * width)];
        for (var i = 0; i < from.Length; i++)
        {
            for (var j = 0; j < from.Length; j++)
            {
                this.hessian[i, j] *= halfWidths[i] * halfWidths[j];
                IsCoupled |= i != j && this.hessian[i, j] != 0;
            }
        }
    }

    /// <summary>Whether the best value of one coordinate can depend on another, so that there may be several tops.</summary>
    public bool IsCoupled { get; }

    public (double[] Position, double Rise) Maximise(double[] start)
    {
        double[] position = [.. start];
        var slopes = Vectors.Step(gradient, 1, hessian.Times(Vectors.Step(start, -1, from)));
        var hasMoved = true;
        for (var sweep = 0; sweep < MostSweeps && hasMoved; sweep++)
        {
            hasMoved = false;
            for (var j = 0; j < position.Length; j++)
            {
                var (slope, bend) = (slopes[j], hessian[j, j]);
                var target = bend < 0 ? Math.Clamp(position[j] - (slope / bend), -1, 1) : slope >= bend * position[j] ? 1 : -1;
                var move = target - position[j];
                if (move * (slope + (bend * move / 2)) > 0 && Math.Abs(move) > Vectors.Epsilon)
                {
                    Vectors.AddScaled(slopes, move, hessian.Row(j));
                    (position[j], hasMoved) = (target, true);
                }
            }
        }

        return (position, Vectors.Dot(Vectors.Step(gradient, 1, slopes), Vectors.Step(position, -1, from)) / 2);
    }
}
