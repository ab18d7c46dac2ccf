namespace Leeway.Formulas;

// The conditions of 'if'. The words 'and', 'or' and 'not' count only where no name can stand, so they need not be reserved.
//   condition   = conjunction {"or" conjunction}
//   conjunction = negation {"and" negation}
//   negation    = "not" negation | ("and" | "or") "(" condition {"," condition} ")" | "(" condition ")" | sum sign sum {sign sum}
internal sealed partial class Parser
{
    private const string IfAdvice = "'if' takes a condition and two values, as in if(x > 1, a, b)";

    /// <summary>Enough to recognise a condition or a call in a message.</summary>
    private const int LongestQuote = 48;

    private static readonly NumberSyntax False = new(0), True = new(1);

    /// <summary>Whether brackets may hold a condition, as well as a sum.</summary>
    private bool isInCondition;

    private bool IsAtSign => Comparison is not null || token.Kind is TokenKind.Below or TokenKind.Above or TokenKind.Unequal;

    /// <summary>By halves, so that a long run is no deep tree. A condition counts only if those before leave it open.</summary>
    private static Syntax Join(string word, ReadOnlySpan<Syntax> conditions)
    {
        if (conditions is [var only])
        {
            return only;
        }

        var half = conditions.Length / 2;
        var (first, second) = (Join(word, conditions[..half]), Join(word, conditions[half..]));
        return word == "and" ? new IfSyntax(first, second, False, true) : new IfSyntax(first, True, second, true);
    }

    private IfSyntax If(NameSyntax function)
    {
        var (open, outer) = (Advance(), isInCondition);
        var hasCommaInNumber = false;
        Syntax Branch()
        {
            hasCommaInNumber |= IsCommaInNumber();
            var hasEnded = token.Kind is TokenKind.Close or TokenKind.End;
            Expect(hasEnded ? throw lexer.Error(function.Offset, IfAdvice) : TokenKind.Comma);
            return Sum();
        }

        isInCondition = true;
        var condition = Checked(token.Start, Disjunction());
        isInCondition = false;
        var choice = new IfSyntax(condition, Branch(), Branch(), false);
        isInCondition = outer;
        if (token.Kind == TokenKind.Comma)
        {
            hasCommaInNumber |= IsCommaInNumber();
            throw lexer.Error(token.Start, hasCommaInNumber ? $"{IfAdvice}; {DecimalCommaAdvice}" : IfAdvice);
        }

        Close(open);
        return choice;
    }

    /// <summary>A condition or, since brackets may hold either, a plain sum.</summary>
    private Syntax Disjunction() => Run("or", () => Run("and", Negation));

    private Syntax Run(string word, Func<Syntax> operand)
    {
        var (start, first) = (token.Start, operand());
        if (!IsWord(word))
        {
            return first;
        }

        List<Syntax> conditions = [Checked(start, first)];
        while (IsWord(word))
        {
            Advance();
            conditions.Add(Checked(token.Start, operand()));
        }

        return Join(word, [.. conditions]);
    }

    private Syntax Negation()
    {
        var isNot = IsWord("not") && lexer.Peek().Kind is TokenKind.Name or TokenKind.Number or TokenKind.Open;
        if (!isNot && !((IsWord("and") || IsWord("or")) && lexer.Peek().Kind == TokenKind.Open))
        {
            return Comparisons();
        }

        var word = lexer.TextOf(Advance());
        Nest();
        var condition = isNot ? new IfSyntax(Checked(token.Start, Negation()), False, True, true) : Listed(word);
        nesting--;
        return condition;
    }

    /// <summary>The form that spreadsheets use, as in and(x > 1, y > 2).</summary>
    private Syntax Listed(string word)
    {
        var open = Advance();
        List<Syntax> conditions = [];
        do
        {
            conditions.Add(Checked(token.Start, Disjunction()));
        }
        while (Take(TokenKind.Comma));

        Close(open);
        return Join(word, [.. conditions]);
    }

    private Syntax Comparisons()
    {
        var start = token.Start;
        List<Syntax> operands = [Sum()];
        List<TokenKind> signs = [];
        while (IsAtSign)
        {
            signs.Add(Advance().Kind);
            operands.Add(Sum());
        }

        return signs.Count == 0 ? operands[0] : new ComparisonSyntax([.. operands], [.. signs], TextFrom(start));
    }

    private Syntax Checked(int start, Syntax condition) => condition is ComparisonSyntax or IfSyntax { IsCondition: true }
        ? condition
        : throw lexer.Error(start, "a condition needs a comparison, as in x > 1; for a switch, write flag == 1");

    /// <summary>The text from a place to the last token taken, on one line.</summary>
    private string TextFrom(int start) =>
        lexer.TextOf(new(default, start, Math.Min(previous.End, start + LongestQuote))).ReplaceLineEndings(" ")
        + (previous.End > start + LongestQuote ? "..." : "");
}
