namespace Leeway.Aerospace.Frames;

/// <summary>The movements of a node that a support prevents.</summary>
[Flags]
public enum Restraints
{
    /// <summary>No support.</summary>
    None = 0,

    /// <summary>Held along x.</summary>
    X = 1,

    /// <summary>Held along y, as by a roller on level ground.</summary>
    Y = 2,

    /// <summary>Held in place, and free to turn.</summary>
    Pinned = X | Y,

    /// <summary>Unable to turn.</summary>
    Rotation = 4,

    /// <summary>Held in place, and unable to turn.</summary>
    Clamped = Pinned | Rotation,
}

/// <summary>The ends of a member that carry no moment.</summary>
[Flags]
public enum Hinges
{
    /// <summary>Both joints are rigid.</summary>
    None = 0,

    /// <summary>The end at <see cref="FrameMember.From"/>.</summary>
    From = 1,

    /// <summary>The end at <see cref="FrameMember.To"/>.</summary>
    To = 2,

    /// <summary>Both ends, as in a truss.</summary>
    Both = From | To,
}

/// <summary>A joint, with x to the right and y up.</summary>
public sealed record FrameNode(string Name, double X, double Y, Restraints Support = Restraints.None);

/// <summary>A straight beam of constant section between two named nodes.</summary>
public sealed record FrameMember(
    string Name, string From, string To, double Modulus, double Area, double Inertia, Hinges Hinges = Hinges.None);

/// <summary>A load in a named load case. Loads of one case act together.</summary>
/// <param name="Case">The load case.</param>
/// <param name="On">A node, or a member over which the load is spread evenly.</param>
/// <param name="Fx">The force along x; on a member, for each unit of its length.</param>
/// <param name="Fy">The same along y.</param>
/// <param name="Moment">Anticlockwise, on a node only.</param>
public sealed record FrameLoad(string Case, string On, double Fx = 0, double Fy = 0, double Moment = 0);
