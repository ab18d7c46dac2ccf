namespace Leeway.Methods.Targeting;

/// <summary>What is being done about a window's limit.</summary>
internal enum Hold
{
    Free,
    Moving,
    Locked,
    Unlocking,
}

/// <summary>
/// The rules that keep a window's limit from blocking the search (section 5.5): move, lock and unlock. They are applied
/// once an iteration to the place of each window's value, which is null for an equality.
/// </summary>
internal sealed class Barriers(int count)
{
    /// <summary>
    /// The report's constants: a value within this share of a limit is moved, and an unlocked one is sent this far in.
    /// </summary>
    private const double Near = 0.002, Nudge = 0.016;

    /// <summary>
    /// A move lasts this many iterations, and a lock opens once the value has been inside this many more times than not.
    /// </summary>
    private const int MoveIterations = 6, InsideLead = 3;

    private readonly Hold[] holds = new Hold[count];

    /// <summary>For each window that is not free, the place of the limit in question: 0 or 1.</summary>
    private readonly double[] limits = new double[count];
    private readonly int[] leads = new int[count];
    private int moveCounter;

    public bool IsMoving => moveCounter > 0;

    /// <summary>Whether some lock is on its way to opening.</summary>
    public bool IsLoosening => holds.Contains(Hold.Unlocking) || Array.Exists(leads, lead => lead > 0);

    public Hold this[int window] => holds[window];

    /// <summary>Whether the limit that a window is moving from, or is locked to, is the one at 1.</summary>
    public bool IsAtHigh(int window) => limits[window] == 1;

    /// <summary>The place to which a window has been shrunk; null if it is free.</summary>
    public double? Aim(int window) => holds[window] switch
    {
        Hold.Moving => 1 - limits[window],
        Hold.Locked => limits[window],
        Hold.Unlocking => IsAtHigh(window) ? 1 - Nudge : Nudge,
        _ => null,
    };

    /// <summary>Select mode: a value just inside a limit is sent towards the opposite one.</summary>
    public void Move(IReadOnlyList<double?> places)
    {
        if (IsMoving && ++moveCounter > MoveIterations)
        {
            DropMoves();
        }

        for (var k = 0; k < count; k++)
        {
            if (holds[k] == Hold.Free && places[k] is (>= 0 and <= Near) or (>= 1 - Near and <= 1))
            {
                (holds[k], limits[k], moveCounter) = (Hold.Moving, places[k] < 0.5 ? 0 : 1, 1);
            }
        }
    }

    public void DropMoves()
    {
        Array.Clear(holds);
        moveCounter = 0;
    }

    /// <summary>
    /// Optimise mode: a value at or past a limit is held to it, until it has kept to the inside of its own accord.
    /// </summary>
    public void LockAndUnlock(IReadOnlyList<double?> places)
    {
        for (var k = 0; k < count; k++)
        {
            if (holds[k] == Hold.Locked)
            {
                var isInside = IsAtHigh(k) ? places[k] < 1 : places[k] > 0;
                (holds[k], leads[k]) = isInside && leads[k] == InsideLead
                    ? (Hold.Unlocking, 0)
                    : (Hold.Locked, Math.Max(0, leads[k] + (isInside ? 1 : -1)));
            }
            else
            {
                (holds[k], limits[k]) = (places[k] is <= 0 or >= 1 ? Hold.Locked : Hold.Free, places[k] < 0.5 ? 0 : 1);
            }
        }
    }
}
