namespace Leeway.Numerics;

/// <summary>A minimiser, with multipliers such that <c>H x + g + Normalsᵀ Multipliers + BoundMultipliers = 0</c>.</summary>
internal sealed record QuadraticSolution(double[] X, double[] Multipliers, double[] BoundMultipliers);

/// <summary>
/// Minimises <c>gᵀx + ½ xᵀHx</c> over a polytope, for a positive definite H, by the dual method of Goldfarb and Idnani
/// (Mathematical Programming 27, 1983): start at the free minimum, and take in one violated constraint after another,
/// releasing those whose multipliers fall to zero.
/// </summary>
/// <remarks>
/// Two departures make it safe for nearly linear and degenerate problems. An equality is taken in only when it is
/// violated, so redundant ones stay out. And x is put back onto the active constraints after each step, because with a
/// tiny H the first points are so far away that rounding would otherwise swamp the answer.
/// </remarks>
internal sealed class QuadraticProgram
{
    /// <summary>A normal depends on the active ones when less than this share of its image is new.</summary>
    private const double Dependence = 1e-13;

    /// <summary>A miss of this share of the terms in a row is rounding error.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A constraint that cannot be taken in is passed over if it misses by less than this share of x.</summary>
    private const double Forgivable = 1e-9;

    private readonly Polytope region;
    private readonly ActiveFactors factors;
    private readonly int rows;
    private readonly double firstLength;
    private readonly double[] x;
    private readonly double[] image;
    private readonly double[] weights;
    private readonly double[] multipliers;
    private readonly List<Face> active = [];
    private readonly bool[] isSettled;

    private QuadraticProgram(Cholesky hessian, double[] gradient, Polytope region)
    {
        this.region = region;
        factors = new ActiveFactors(hessian);
        rows = region.Limits.Length;
        x = hessian.Solve(gradient);
        Vectors.Scale(x, -1);
        firstLength = Vectors.Largest(x);
        (image, weights, multipliers) = (new double[x.Length], new double[x.Length], new double[x.Length + 1]);
        isSettled = new bool[rows + x.Length];
    }

    /// <summary>Null if the polytope is empty.</summary>
    public static QuadraticSolution? Solve(Cholesky hessian, double[] gradient, Polytope region)
    {
        var program = new QuadraticProgram(hessian, gradient, region);

        // Exact arithmetic cannot cycle; this limit only ends a cycle that rounding has made.
        for (var left = 100 + (10 * program.isSettled.Length); left > 0 && Vectors.AreFinite(program.x); left--)
        {
            if ((program.MostViolated() ?? program.MostViolatedOnceRefined(hessian, gradient)) is not { } face)
            {
                return program.Solution();
            }

            if (!program.TakeIn(face))
            {
                return null;
            }
        }

        return null;
    }

    private double Miss(Face face) => face.Index < rows
        ? face.Sign * (Vectors.Dot(region.Normals.Row(face.Index), x) - region.Limits[face.Index])
        : face.Sign * (x[face.Index - rows] - (face.Sign > 0 ? region.Upper : region.Lower)[face.Index - rows]);

    private bool IsEquality(Face face) => face.Index < rows && region.IsEquality[face.Index];

    /// <summary>Equalities come first, since they are never released.</summary>
    private Face? MostViolated()
    {
        var length = Vectors.Largest(x);
        (Face? Face, double Miss, bool IsEquality) worst = (null, 0, false);
        for (var i = 0; i < isSettled.Length; i++)
        {
            if (isSettled[i])
            {
                continue;
            }

            var face = new Face(i, i >= rows && x[i - rows] < region.Lower[i - rows] ? -1 : 1);
            var (miss, isEquality) = (Miss(face), IsEquality(face));
            if (isEquality && miss < 0)
            {
                (face, miss) = (new Face(i, -1), -miss);
            }

            var (slack, blur) = i < rows ? (region.Slack?[i] ?? 0, region.NormalErrors?[i] ?? 0) : (0, 0);
            var comesFirst = isEquality == worst.IsEquality ? miss > worst.Miss : isEquality;
            if (comesFirst && miss > slack + ((blur + Rounding) * length))
            {
                worst = (face, miss, isEquality);
            }
        }

        return worst.Face;
    }

    /// <summary>Removes the rounding that the long way here has left in the free directions, and looks again.</summary>
    private Face? MostViolatedOnceRefined(Cholesky hessian, double[] gradient)
    {
        var residual = Vectors.Step(gradient, 1, hessian.Times(x));
        for (var k = 0; k < active.Count; k++)
        {
            var (index, sign) = active[k];
            if (index < rows)
            {
                Vectors.AddScaled(residual, sign * multipliers[k], region.Normals.Row(index));
            }
            else
            {
                residual[index - rows] += sign * multipliers[k];
            }
        }

        factors.Transform(residual, image);
        factors.MoveFreely(x, -1, image);
        factors.Weigh(image, weights);
        for (var k = 0; k < active.Count; k++)
        {
            multipliers[k] = IsEquality(active[k]) ? multipliers[k] - weights[k] : Math.Max(0, multipliers[k] - weights[k]);
        }

        return MostViolated();
    }

    private bool TakeIn(Face face)
    {
        var multiplier = 0.0;
        while (true)
        {
            region.Checkpoint?.Invoke();
            Transform(face);
            factors.Weigh(image, weights);
            var fresh = Vectors.Norm(image.AsSpan(active.Count));
            var fullStep = fresh > Dependence * Vectors.Norm(image)
                ? Math.Max(0, Miss(face)) / (fresh * fresh)
                : double.PositiveInfinity;
            var (released, partialStep) = FirstToBeReleased();
            var step = Math.Min(fullStep, partialStep);
            if (!double.IsFinite(step))
            {
                isSettled[face.Index] = true;
                return Miss(face) <= Forgivable * (Vectors.Largest(x) + (Rounding * firstLength));
            }

            if (double.IsFinite(fullStep))
            {
                factors.MoveFreely(x, -step, image);
            }

            Vectors.AddScaled(multipliers.AsSpan(0, active.Count), -step, weights.AsSpan(0, active.Count));
            multiplier += step;
            if (fullStep <= partialStep)
            {
                Activate(face, multiplier);
                return true;
            }

            Release(released);
        }
    }

    private void Transform(Face face)
    {
        if (face.Index >= rows)
        {
            factors.Transform(face.Index - rows, face.Sign, image);
            return;
        }

        factors.Transform(region.Normals.Row(face.Index), image);
        Vectors.Scale(image, face.Sign);
    }

    private (int Position, double Step) FirstToBeReleased()
    {
        var first = (Position: -1, Step: double.PositiveInfinity);
        var negligible = Dependence * Vectors.Largest(weights.AsSpan(0, active.Count));
        for (var k = 0; k < active.Count; k++)
        {
            if (!IsEquality(active[k]) && weights[k] > negligible && multipliers[k] / weights[k] < first.Step)
            {
                first = (k, Math.Max(0, multipliers[k] / weights[k]));
            }
        }

        return first;
    }

    private void Activate(Face face, double multiplier)
    {
        factors.Add(image);
        multipliers[active.Count] = multiplier;
        active.Add(face);
        isSettled[face.Index] = true;
        for (var k = 0; k < active.Count; k++)
        {
            weights[k] = Miss(active[k]);
        }

        factors.Remove(x, weights);
    }

    private void Release(int position)
    {
        factors.Drop(position);
        active.RemoveAt(position);
        Array.Copy(multipliers, position + 1, multipliers, position, active.Count - position);

        // Constraints that were passed over as dependent may not be so any longer.
        Array.Clear(isSettled);
        foreach (var face in active)
        {
            isSettled[face.Index] = true;
        }
    }

    private QuadraticSolution Solution()
    {
        var solution = new QuadraticSolution(x, new double[rows], new double[x.Length]);
        for (var k = 0; k < active.Count; k++)
        {
            var (index, sign) = active[k];
            if (index < rows)
            {
                solution.Multipliers[index] = sign * multipliers[k];
            }
            else
            {
                solution.BoundMultipliers[index - rows] = sign * multipliers[k];
                x[index - rows] = (sign > 0 ? region.Upper : region.Lower)[index - rows];
            }
        }

        return solution;
    }

    /// <summary>One side of a row, or (counting on from the last row) of a variable's bounds. Sign 1 is the upper side.</summary>
    private readonly record struct Face(int Index, int Sign);
}
