namespace Leeway.Methods.Sqp;

/// <summary>Counts steps of one kind in a row, to tell when it is time to try something else.</summary>
internal struct Streak(int limit)
{
    private int count;

    public readonly bool IsLong => count >= limit;

    public void Record(bool isOfTheKind) => count = isOfTheKind ? count + 1 : 0;
}
