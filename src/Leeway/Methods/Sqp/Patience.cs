namespace Leeway.Methods.Sqp;

/// <summary>Counts steps of one kind in a row, to tell when it is time to try something else.</summary>
internal struct Patience(int limit)
{
    private int count;

    public readonly bool IsSpent => count >= limit;

    public void Record(bool isOfTheKind) => count = isOfTheKind ? count + 1 : 0;
}
