namespace Leeway.Aerospace.Frames;

/// <summary>A force and an anticlockwise moment, or a displacement and a rotation, in the frame's axes.</summary>
internal readonly record struct Triple(Dual X, Dual Y, Dual Turn)
{
    public Dual this[int axis] => axis == 0 ? X : axis == 1 ? Y : Turn;

    public static Triple operator +(Triple a, Triple b) => new(a.X + b.X, a.Y + b.Y, a.Turn + b.Turn);

    public static Triple operator -(Triple a) => new(-a.X, -a.Y, -a.Turn);

    public static Triple Unit(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);
}

/// <summary>What a member carries at one end: tension, the slope of the moment, and the sagging moment.</summary>
internal readonly record struct EndForces(Dual Axial, Dual Shear, Dual Moment);

/// <summary>One Euler-Bernoulli member, by the slope-deflection equations. They are exact under an even load.</summary>
internal readonly struct Beam
{
    private readonly Dual cos, sin, stretching, bending;
    private readonly Hinges hinges;

    public Beam(Dual run, Dual rise, Dual modulus, Dual area, Dual inertia, Hinges hinges)
    {
        Length = Dual.Hypot(run, rise);
        (cos, sin, this.hinges) = (run / Length, rise / Length, hinges);
        (stretching, bending) = (modulus * area / Length, modulus * inertia / Length);
    }

    public Dual Length { get; }

    /// <summary>The forces at both ends, given how the nodes move and the load on each unit of length.</summary>
    public (EndForces From, EndForces To) Forces(Triple from, Triple to, Triple load)
    {
        var (dx, dy) = (to.X - from.X, to.Y - from.Y);
        var (tension, chord) = (stretching * (cos * dx + sin * dy), (cos * dy - sin * dx) / Length);
        var (along, across) = ((cos * load.X + sin * load.Y) * Length / 2, (cos * load.Y - sin * load.X) * Length / 2);
        var (near, far, fixedEnd) = (from.Turn - chord, to.Turn - chord, across * Length / 6);
        var (first, second) = hinges switch
        {
            Hinges.None => (fixedEnd - bending * (4 * near + 2 * far), fixedEnd + bending * (2 * near + 4 * far)),
            Hinges.From => (default(Dual), 1.5 * fixedEnd + 3 * bending * far),
            Hinges.To => (1.5 * fixedEnd - 3 * bending * near, default(Dual)),
            _ => default,
        };
        var shear = (second - first) / Length;
        return (new(tension + along, shear - across, first), new(tension - along, shear + across, second));
    }

    /// <summary>What the two nodes exert on the member.</summary>
    public (Triple From, Triple To) OnEnds((EndForces From, EndForces To) forces) =>
        (-Resolved(forces.From), Resolved(forces.To));

    public Dual MiddleMoment((EndForces From, EndForces To) forces) =>
        (forces.From.Moment + forces.To.Moment) / 2 + (forces.From.Shear - forces.To.Shear) * Length / 8;

    private Triple Resolved(EndForces cut) =>
        new(cos * cut.Axial + sin * cut.Shear, sin * cut.Axial - cos * cut.Shear, cut.Moment);
}
