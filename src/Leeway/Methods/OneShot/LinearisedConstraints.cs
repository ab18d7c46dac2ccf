using Leeway.Evaluation;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>The limits that the design leans on.</summary>
/// <param name="Constraints">For each constraint row from row 1, whether it binds. Every equality does.</param>
/// <param name="Bounds">For each variable, -1 on its lower bound, 1 on its upper, and 0 if it is free.</param>
internal sealed record WorkingSet(bool[] Constraints, int[] Bounds)
{
    /// <summary>
    /// The least-squares Lagrange multipliers for these slopes: each row's weight, with 1 for the objective, and the slope
    /// that is left against each variable's bound.
    /// </summary>
    public (double[] Rows, double[] Bounds) Multipliers(double[][] jacobian)
    {
        var held = Vectors.Where(Bounds.Length, j => Bounds[j] != 0);
        var sides = Vectors.Where(Constraints.Length, k => Constraints[k]);
        var units = Matrix.Identity(Bounds.Length).RowList();
        var normals = Matrix.FromRows([.. held.Select(j => units[j]), .. sides.Select(k => jacobian[k + 1])], Bounds.Length);
        var shares = new RowSpace(normals, RotatedAxes.Independence).Weights(jacobian[0]);
        return (
            [1, .. Constraints.Select((binds, k) => binds ? -shares[held.Length + Array.IndexOf(sides, k)] : 0)],
            [.. Bounds.Select((side, j) => side != 0 ? shares[Array.IndexOf(held, j)] : 0)]);
    }
}

/// <summary>
/// The constraints and bounds around a design, as planes, and the chord step of eq. 7 for all of them at once. With one equality
/// the step is Rizk's; otherwise it is the shortest that makes his step towards each limit which binds, and crosses no other.
/// </summary>
internal sealed class LinearisedConstraints
{
    /// <summary>Steps that cannot all be made are halved this many times before they are given up.</summary>
    private const int MostHalvings = 6;

    /// <summary>A constraint within this many strides may be touching: lagging outputs swing about as far as the steps.</summary>
    private const double Close = 2;

    private readonly OneShotState state;
    private readonly double longest;
    private readonly double[] lower, upper, chords;
    private readonly Polytope region;

    /// <param name="space">The problem.</param>
    /// <param name="state">The design and the slopes.</param>
    /// <param name="tuning">The chord constant.</param>
    /// <param name="values">The rows on the main solution.</param>
    /// <param name="margin">How far inside its bounds the design stays, so that the perturbed ones are within them.</param>
    public LinearisedConstraints(DesignSpace space, OneShotState state, Tuning tuning, double[] values, double margin)
    {
        (this.state, longest) = (state, tuning.MaxStep(0));
        (lower, upper) = (Vectors.Step(space.Lower, margin, state.Scales), Vectors.Step(space.Upper, -margin, state.Scales));
        var (normals, room) = (Matrix.FromRows(state.Jacobian[1..], space.Size), new double[space.Rows - 1]);
        chords = new double[room.Length];
        for (var k = 0; k < room.Length; k++)
        {
            var (slope, value) = (Vectors.Norm(normals.Row(k)), values[k + 1]);
            var isMissed = space.IsEquality[k + 1] ? value != 0 : value > 0;
            IsBlocked |= slope == 0 && isMissed;
            if (slope > 0)
            {
                Vectors.Scale(normals.Row(k), 1 / slope);
                chords[k] = Math.Clamp(-tuning.Chord(slope) * value, -longest, longest);
                room[k] = isMissed ? chords[k] : -value / slope;
            }
        }

        region = new(normals, room, space.IsEquality[1..], StepsTo(lower), StepsTo(upper))
        {
            NormalErrors = Vectors.Filled(room.Length, RotatedAxes.Independence),
        };
        for (var halvings = 1; halvings <= MostHalvings + 1 && region.Nearest() is null; halvings++)
        {
            var share = halvings > MostHalvings ? 0 : 0.5;
            var steps = region.Limits.Select((step, k) => step < 0 || region.IsEquality[k] ? share * step : step);
            region = region with { Limits = [.. steps] };
            IsBlocked = true;
        }
    }

    /// <summary>Whether the planes contradict each other, so that the design cannot close on all of them.</summary>
    public bool IsBlocked { get; }

    /// <summary>
    /// The limits that a step of this length straight downhill would be turned aside by. A constraint that bound before, and is
    /// still close, is let go only when the objective stops leaning on it, not because a lagging output shows some slack.
    /// </summary>
    public WorkingSet Find(double stride)
    {
        var (gradient, size, identity) =
            (state.Jacobian[0], state.Design.Length, Cholesky.Of(Matrix.Identity(state.Design.Length))!);
        var pull = Vectors.Step(new double[size], Vectors.Norm(gradient) is > 0 and var slope ? stride / slope : 0, gradient);
        double[] touching = [.. region.Limits.Select((room, k) =>
            !region.IsEquality[k] && state.Binding?.Constraints[k] is true && room < Close * stride ? Math.Min(room, 0) : room)];
        var step = QuadraticProgram.Solve(identity, pull, region with { Limits = touching })
            ?? QuadraticProgram.Solve(identity, pull, region);
        return new(
            [.. region.IsEquality.Select((isEquality, k) => isEquality || step?.Multipliers[k] > 0)],
            step is null ? new int[size] : Array.ConvertAll(step.BoundMultipliers, Math.Sign));
    }

    /// <summary>Those of the bounds, then those of the constraints.</summary>
    public IEnumerable<double[]> Normals(WorkingSet binding) =>
        Matrix.Identity(binding.Bounds.Length).RowList().Where((_, j) => binding.Bounds[j] != 0)
            .Concat(region.Normals.RowList().Where((_, k) => binding.Constraints[k]));

    /// <summary>Eq. 6: the design after the chord step and these steps along the limits.</summary>
    public double[] Move(WorkingSet binding, double[] along)
    {
        double[] rooms =
            [.. region.Limits.Select((room, k) => binding.Constraints[k] && room > 0 ? Math.Min(room, chords[k]) : room)];
        var free = region with
        {
            Limits = Vectors.Step(rooms, -1, region.Normals.Times(along)),
            Lower = Vectors.Step(region.Lower, -1, along),
            Upper = Vectors.Step(region.Upper, -1, along),
        };
        var held = free with
        {
            IsEquality = binding.Constraints,
            Lower = [.. free.Lower.Select((step, j) => binding.Bounds[j] > 0 ? free.Upper[j] : step)],
            Upper = [.. free.Upper.Select((step, j) => binding.Bounds[j] < 0 ? free.Lower[j] : step)],
        };
        var kept = held.Nearest();
        var chord = kept ?? free.Nearest() ?? Array.ConvertAll(along, step => -step);
        var share = Math.Min(1, (longest + Vectors.Norm(along)) / Math.Max(Vectors.Norm(chord), double.Epsilon));
        return [.. state.Design.Select((value, j) => kept is not null && binding.Bounds[j] != 0
            ? (binding.Bounds[j] > 0 ? upper[j] : lower[j])
            : Math.Clamp(value + ((along[j] + (share * chord[j])) * state.Scales[j]), lower[j], upper[j]))];
    }

    private double[] StepsTo(double[] bounds) => [.. bounds.Select((bound, j) => (bound - state.Design[j]) / state.Scales[j])];
}
