namespace Leeway.Problems;

/// <summary>The inputs of all of a model's cases in one list. An input that is the same in every case is there once.</summary>
internal sealed class CaseLayout
{
    private readonly int[][] positions;

    /// <param name="cases">How many there are.</param>
    /// <param name="varies">For each input of one run, whether it may differ between the cases.</param>
    public CaseLayout(int cases, bool[] varies)
    {
        List<(int, int)> origins = [];
        positions = new int[cases][];
        for (var run = 0; run < cases; run++)
        {
            positions[run] = new int[varies.Length];
            for (var input = 0; input < varies.Length; input++)
            {
                var isNew = run == 0 || varies[input];
                positions[run][input] = isNew ? origins.Count : positions[0][input];
                origins.AddRange(isNew ? [(run, input)] : []);
            }
        }

        Origins = origins;
    }

    /// <summary>For each place in the list, the first case that has it, and which of that run's inputs it is.</summary>
    public IReadOnlyList<(int Case, int Input)> Origins { get; }

    /// <summary>The places of one case's inputs.</summary>
    public int[] this[int run] => positions[run];
}
