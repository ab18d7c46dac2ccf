using Leeway.Problems;

namespace Leeway.Formulas;

// Paths, indices and ranges. The words 'for' and 'in' stand where no name can, so they need not be reserved.
internal sealed partial class Parser
{
    private const string RangeAdvice = "write a range as i in 1..n";

    /// <summary>More than any statement needs, and few enough for the stack.</summary>
    private const int MostIndices = 8;

    /// <summary>The loops met so far that are not inside another.</summary>
    private readonly List<LoopSyntax> loops = [];

    /// <summary>The terms met so far that are not inside a loop.</summary>
    private int terms;

    public static List<RangeSyntax> Ranges(string text, Place place)
    {
        var parser = new Parser(text, place);
        var ranges = parser.Ranges();
        parser.Expect(TokenKind.End);
        return ranges;
    }

    private bool IsWord(string word) => token.Kind == TokenKind.Name && lexer.TextOf(token) == word;

    private NameSyntax Path(Token first)
    {
        List<PathStep> steps = [];
        do
        {
            steps.AddRange(lexer.TextOf(previous).TrimStart('.').Split('.').Select(name => new PathStep(name, null)));
            if (token.Kind == TokenKind.OpenIndex)
            {
                steps[^1] = steps[^1] with { Index = Index() };
            }
        }
        while (Take(TokenKind.PathOnward));

        return new NameSyntax(lexer.TextOf(first with { End = previous.End }), first.Start, [.. steps]);
    }

    private Syntax Index()
    {
        var open = Advance();
        var index = Sum();
        if (token.Kind is TokenKind.End or TokenKind.Close || Comparison is not null)
        {
            throw lexer.Error(open.Start, "this '[' is never closed; add a ']'");
        }

        if (token.Kind != TokenKind.Comma)
        {
            Expect(TokenKind.CloseIndex);
            if (token.Kind != TokenKind.OpenIndex)
            {
                return index;
            }
        }

        throw lexer.Error(token.Start, "an array has one index; for a grid, write x[(i - 1) * n + j]");
    }

    /// <summary>Reads from 'for' on. The counts are those from before the body was read.</summary>
    private LoopSyntax Loop(NameSyntax function, Syntax body, int termsBefore, int loopsBefore)
    {
        var operation = function.Text switch
        {
            "sum" => Operation.Add,
            "product" or "prod" => Operation.Multiply,
            "min" => Operation.Min,
            "max" => Operation.Max,
            _ => throw lexer.Error(function.Offset, $"only sum, product, min and max take 'for', and '{function.Text}' does not"),
        };
        var extent = new FormulaSize(terms - termsBefore, loops[loopsBefore..]);
        loops.RemoveRange(loopsBefore, extent.Loops.Count);
        terms = termsBefore;
        Advance();
        var ranges = Ranges();
        var loop = new LoopSyntax(operation, body, ranges[^1], extent, function.Offset);
        foreach (var outer in ranges.SkipLast(1).Reverse())
        {
            loop = new LoopSyntax(operation, loop, outer, new FormulaSize(1, [loop]), function.Offset);
        }

        loops.Add(loop);
        return loop;
    }

    /// <summary>The outermost first.</summary>
    private List<RangeSyntax> Ranges()
    {
        List<RangeSyntax> ranges = [Range()];
        while (token.Kind == TokenKind.Comma && !IsCommaInNumber())
        {
            Advance();
            var (start, range) = (token.Start, Range());
            if (ranges.Exists(outer => outer.Index == range.Index))
            {
                throw lexer.Error(start, $"the index '{range.Index}' has two ranges; give the second another name");
            }

            ranges.Add(ranges.Count < MostIndices ? range : throw lexer.Error(start, $"the limit is {MostIndices} indices"));
        }

        return ranges;
    }

    private RangeSyntax Range()
    {
        var index = token;
        if (!Take(TokenKind.Name) || !IsWord("in") || lexer.TextOf(index) is var name && (name == Names.Pi || name.Contains('.')))
        {
            throw lexer.Error(index.Start, RangeAdvice);
        }

        Advance();
        var (offset, first) = (token.Start, Sum());
        return Take(TokenKind.To) ? new RangeSyntax(name, first, Sum(), offset) : throw lexer.Error(offset, RangeAdvice);
    }
}
