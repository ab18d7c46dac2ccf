using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>
/// Counts what formulas come to when arrays and sums are written out, so that too much is refused before it is built.
/// </summary>
internal sealed class Workload
{
    /// <summary>Each term gives about one node, and a node takes some 40 bytes while the graph is built.</summary>
    public const int MostTerms = 30_000_000;

    private long terms;

    public void Add(FormulaSize extent, Scope scope, Each? each)
    {
        if (each is null)
        {
            Add(extent.Terms, scope, 0);
            AddLoops(extent, scope);
        }
        else
        {
            Add((long)extent.Terms * each.Count, scope, 0);
            for (var element = 0; element < each.Count && extent.Loops.Count > 0; element++)
            {
                AddLoops(extent, scope.At(each, element));
            }
        }
    }

    private void Repeat(FormulaSize extent, Scope scope, string index, (int First, int Count) range, int offset)
    {
        Add((long)extent.Terms * range.Count, scope, offset);

        // An inner range may depend on this index, so each must be looked at.
        for (var k = 0; k < range.Count && extent.Loops.Count > 0; k++)
        {
            scope.Enter(index, range.First + k);
            AddLoops(extent, scope);
            scope.Leave();
        }
    }

    private void AddLoops(FormulaSize extent, Scope scope)
    {
        foreach (var loop in extent.Loops)
        {
            Repeat(loop.Extent, scope, loop.Range.Index, ConstantEvaluator.Range(loop.Range, scope), loop.Offset);
        }
    }

    private void Add(long count, Scope scope, int offset)
    {
        if ((terms += count) > MostTerms)
        {
            throw scope.Fault(
                offset,
                Invariant($"the formulas are too large when arrays and sums are written out: the limit is {MostTerms:N0} terms; ")
                + "lower the sizes, or give a sum that is repeated a definition of its own");
        }
    }
}
