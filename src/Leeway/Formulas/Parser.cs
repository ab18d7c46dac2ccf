using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>Text to syntax, by recursive descent. It recurses on nesting, which is limited, and never on length.</summary>
/// <remarks><code>
/// rule    = sum comparison sum [comparison sum]
/// sum     = product {("+" | "-") product}
/// product = factor {("*" | "/") factor}
/// factor  = ("+" | "-") factor | primary ["^" factor]
/// primary = number | path | name "(" sum ({"," sum} | "for" ranges) ")" | "(" sum ")"
///         | "if" "(" condition "," sum "," sum ")"
/// path    = name ["[" sum "]"] {"." name ["[" sum "]"]}
/// ranges  = range {"," range}
/// range   = name "in" sum ".." sum
/// </code></remarks>
internal sealed partial class Parser
{
    /// <summary>Room for a generated sum of several hundred thousand terms.</summary>
    public const int MostCharacters = 10_000_000;

    /// <summary>Far beyond what people write, and well within the smallest stack that a thread gets by default.</summary>
    public const int MostLevels = 200;

    public const string DecimalCommaAdvice = "use a point, not a comma, for decimals, and no separator for thousands";

    private const string SquareBracketAdvice = "square brackets hold the index after a name; group with round brackets";

    private readonly Lexer lexer;
    private Token previous;
    private Token token;
    private int nesting;

    private Parser(string text, Place place)
    {
        ArgumentNullException.ThrowIfNull(text);
        lexer = new Lexer(text, place);
        if (text.Length > MostCharacters)
        {
            throw lexer.Error(0, Invariant($"the formula has {text.Length:N0} characters, and the limit is {MostCharacters:N0}"));
        }

        Advance();
        if (token.Kind == TokenKind.End)
        {
            throw lexer.Error(0, "the formula is empty");
        }
    }

    private FormulaSize Extent => new(terms, loops);

    private Relation? Comparison => token.Kind switch
    {
        TokenKind.AtMost => Relation.AtMost,
        TokenKind.AtLeast => Relation.AtLeast,
        TokenKind.EqualTo => Relation.EqualTo,
        _ => null,
    };

    public static ParsedFormula Formula(string text, Place place)
    {
        var parser = new Parser(text, place);
        var value = parser.Sum();
        parser.Expect(TokenKind.End);
        return new ParsedFormula(value, parser.Extent);
    }

    public static ParsedRule Rule(string text, Place place) => new Parser(text, place).Rule();

    private ParsedRule Rule()
    {
        var left = Sum();
        if (Comparison is not { } relation)
        {
            Expect(TokenKind.End);
            throw lexer.Error(0, "a constraint needs a comparison: add <=, >= or == and a limit");
        }

        Advance();
        var right = Sum();
        var rule = Comparison is null ? new ParsedRule(left, [(relation, right)], Extent) : TwoSided(left, relation, right);
        Expect(TokenKind.End);
        return rule;
    }

    private ParsedRule TwoSided(Syntax first, Relation relation, Syntax middle)
    {
        if (Comparison != relation || relation == Relation.EqualTo)
        {
            throw lexer.Error(token.Start, "a range is written a <= x <= b or a >= x >= b; otherwise use two constraints");
        }

        Advance();
        var last = Sum();
        if (Comparison is not null)
        {
            throw lexer.Error(token.Start, "a constraint has at most two comparisons; split this one");
        }

        var (low, high) = relation == Relation.AtMost ? (first, last) : (last, first);
        return new ParsedRule(middle, [(Relation.AtLeast, low), (Relation.AtMost, high)], Extent);
    }

    private Syntax Sum()
    {
        var first = Product();
        List<(Operation, Syntax)>? links = null;
        while (token.Kind is TokenKind.Plus or TokenKind.Minus)
        {
            (links ??= []).Add((Advance().Kind == TokenKind.Plus ? Operation.Add : Operation.Subtract, Product()));
        }

        return links is null ? first : new ChainSyntax(first, [.. links]);
    }

    private Syntax Product()
    {
        var first = Factor();
        List<(Operation, Syntax)>? links = null;
        while (token.Kind is TokenKind.Times or TokenKind.Divide)
        {
            (links ??= []).Add((Advance().Kind == TokenKind.Times ? Operation.Multiply : Operation.Divide, Factor()));
        }

        return links is null ? first : new ChainSyntax(first, [.. links]);
    }

    /// <summary>Every bracket, call, sign and power leads back here, so this is where nesting is counted.</summary>
    private Syntax Factor()
    {
        Nest();
        var factor = Take(TokenKind.Minus) ? new NegationSyntax(Factor()) : Take(TokenKind.Plus) ? Factor() : Power();
        nesting--;
        terms++;
        return factor;
    }

    private void Nest()
    {
        if (nesting++ > MostLevels)
        {
            throw lexer.Error(
                previous.Start,
                Invariant($"the formula is nested more than {MostLevels} levels deep; move inner parts into definitions"));
        }
    }

    private Syntax Power()
    {
        var primary = Primary();
        return Take(TokenKind.Power) ? new ChainSyntax(primary, [(Operation.Power, Factor())]) : primary;
    }

    private Syntax Primary()
    {
        var first = token;
        if (Take(TokenKind.Number))
        {
            return new NumberSyntax(first.Value);
        }

        if (Take(TokenKind.Open))
        {
            var inner = isInCondition ? Disjunction() : Sum();
            Close(first);
            return inner;
        }

        if (!Take(TokenKind.Name))
        {
            throw MissingValue();
        }

        var name = Path(first);
        return token.Kind == TokenKind.Open ? (name.Text == Functions.If ? If(name) : Call(name))
            : name.Text == Names.Pi ? new NumberSyntax(Math.PI)
            : name;
    }

    private Syntax Call(NameSyntax function)
    {
        var open = Advance();
        var (termsBefore, loopsBefore) = (terms, loops.Count);
        List<Syntax> arguments = token.Kind == TokenKind.Close ? [] : [Sum()];
        if (IsWord("for"))
        {
            var loop = Loop(function, arguments[0], termsBefore, loopsBefore);
            Close(open);
            return loop;
        }

        int? commaInNumber = null;
        while (token.Kind == TokenKind.Comma)
        {
            commaInNumber ??= IsCommaInNumber() ? token.Start : null;
            Advance();
            arguments.Add(Sum());
        }

        Close(open);
        return new CallSyntax(function, arguments, commaInNumber, TextFrom(function.Offset));
    }

    private Token Advance()
    {
        (previous, token) = (token, lexer.Next());
        return previous;
    }

    private bool Take(TokenKind kind)
    {
        if (token.Kind != kind)
        {
            return false;
        }

        Advance();
        return true;
    }

    private void Close(Token open)
    {
        if (token.Kind == TokenKind.End || Comparison is not null)
        {
            throw lexer.Error(
                open.Start,
                token.Kind == TokenKind.End ? "this '(' is never closed; add a ')'"
                : $"this '(' must be closed before '{lexer.TextOf(token)}': a comparison cannot stand inside brackets");
        }

        Expect(TokenKind.Close);
    }

    /// <summary>Takes the token that must follow a complete value, or says what is wrong with the one that is there.</summary>
    private void Expect(TokenKind kind)
    {
        if (Take(kind))
        {
            return;
        }

        if (token.Kind is TokenKind.Below or TokenKind.Above or TokenKind.Unequal)
        {
            throw lexer.Misplaced(token);
        }

        var (before, found) = (lexer.TextOf(previous), lexer.TextOf(token));
        throw lexer.Error(token.Start, token.Kind switch
        {
            TokenKind.Comma when IsCommaInNumber() => $"unexpected ','; {DecimalCommaAdvice}",
            TokenKind.Comma => "unexpected ','; a comma only separates a function's arguments",
            TokenKind.OpenIndex or TokenKind.CloseIndex => SquareBracketAdvice,
            TokenKind.To => "unexpected '..'; a number has at most one point, and a range belongs after 'for i in'",
            TokenKind.Name when found == "for" => "'for' comes once, at the end of a sum, as in sum(x[i] for i in 1..n)",
            TokenKind.Close => "this ')' has no '(' before it",
            _ when Comparison is not null => $"'{found}' belongs in a constraint; this formula must give a number",
            TokenKind.Name when found is "and" or "or" =>
                $"'{found}' belongs in the condition of an if(...); otherwise give each rule its own constraint",
            TokenKind.Name when found == Functions.If || before == Functions.If => IfAdvice,
            _ when previous.Kind == TokenKind.Name && Functions.Find(before) is not null =>
                $"'{before}' needs brackets round its argument, as in {before}(x)",
            TokenKind.Name when previous.Kind == TokenKind.Number =>
                $"an operator is missing: write {before} * {found} to multiply, or leave '{found}' out if it is a unit",
            TokenKind.Number when previous.Kind == TokenKind.Number =>
                $"an operator such as * is missing between {before} and {found}; a number cannot contain spaces",
            _ => $"an operator is missing between '{before}' and '{found}'; write * to multiply",
        });
    }

    private bool IsCommaInNumber() => previous.Kind == TokenKind.Number && lexer.IsBetweenDigits(token);

    private ProblemException MissingValue() =>
        token.Kind == TokenKind.End
            ? lexer.Error(previous.Start, $"the formula ends after '{lexer.TextOf(previous)}'; a value is missing")
            : token.Kind == TokenKind.OpenIndex ? lexer.Error(token.Start, SquareBracketAdvice)
            : lexer.Error(token.Start, $"a number, a name or '(' is missing before '{lexer.TextOf(token)}'");
}
