using System.Globalization;
using System.Text;
using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

internal enum TokenKind
{
    End,
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Open,
    Close,
    OpenIndex,
    CloseIndex,

    /// <summary>The part of a path that follows an index, with its dot.</summary>
    PathOnward,

    /// <summary>The two dots of a range.</summary>
    To,
    Comma,
    AtMost,
    AtLeast,
    EqualTo,

    // These three stand only in conditions.
    Below,
    Above,
    Unequal,
}

internal readonly record struct Token(TokenKind Kind, int Start, int End, double Value = 0);

/// <summary>
/// Cuts a formula into tokens, one at a time. Signs pasted from documents, such as × and ≤, mean what they show.
/// </summary>
internal sealed class Lexer(string text, Place place)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

    private int position;

    public Token Next()
    {
        SkipWhile(IsBlank);
        var start = position;
        if (start == text.Length)
        {
            return new Token(TokenKind.End, start, start);
        }

        if (char.IsAsciiDigit(text[start]) || (text[start] == '.' && char.IsAsciiDigit(At(start + 1))))
        {
            return Number(start);
        }

        if (Names.CanStart(text[start]))
        {
            return Name(start);
        }

        if (text[start] == '.' && At(start - 1) == ']' && Names.CanStart(At(start + 1)))
        {
            return Name(start) with { Kind = TokenKind.PathOnward };
        }

        var (kind, length) = Sign(start);
        position += length;
        return new Token(kind, start, position);
    }

    /// <summary>The token that <see cref="Next"/> will give.</summary>
    public Token Peek()
    {
        var (start, next) = (position, Next());
        position = start;
        return next;
    }

    /// <summary>For a sign that has no meaning where it stands.</summary>
    public ProblemException Misplaced(Token token) => Error(token.Start, Refusal(token.Start));

    public string TextOf(Token token) => text[token.Start..token.End];

    public bool IsBetweenDigits(Token token) => char.IsAsciiDigit(At(token.Start - 1)) && char.IsAsciiDigit(At(token.End));

    public ProblemException Error(int offset, string cause) => new(place with { Offset = offset }, cause);

    /// <summary>Spaces of any kind, including the zero-width ones that come with text copied from the web.</summary>
    private static bool IsBlank(char character) => char.IsWhiteSpace(character) || character is '\u200B' or '\u2060' or '\uFEFF';

    /// <summary>The hyphen of a keyboard, the true minus, and the dashes that word processors put for them.</summary>
    private static bool IsMinus(char character) => character is '-' or '\u2212' or '\u2010' or '\u2011' or '\u2013';

    private char At(int index) => index >= 0 && index < text.Length ? text[index] : '\0';

    private void SkipWhile(Func<char, bool> belongs)
    {
        while (position < text.Length && belongs(text[position]))
        {
            position++;
        }
    }

    private Token Name(int start)
    {
        do
        {
            position++;
            SkipWhile(Names.CanContinue);
        }
        while (At(position) == '.' && Names.CanContinue(At(position + 1)));

        return new Token(TokenKind.Name, start, position);
    }

    private Token Number(int start)
    {
        SkipWhile(char.IsAsciiDigit);
        if (At(position) == '.' && At(position + 1) != '.')
        {
            position++;
            SkipWhile(char.IsAsciiDigit);
        }

        var digits = text.AsSpan(start, position - start);
        var written = SkipExponent(start);
        if (At(position) is '.' or '_' or '\'' && char.IsAsciiDigit(At(position + 1)))
        {
            throw Error(position, "write a number with at most one point and no separators, as in 12500.5 or 1.25e4");
        }

        var value = double.Parse(written, NumberStyles.Float, CultureInfo.InvariantCulture);
        if (double.IsInfinity(value) || (value == 0 && digits.ContainsAnyInRange('1', '9')))
        {
            throw Error(start, "this number is out of range: keep its size between 1e-308 and 1e308");
        }

        return new Token(TokenKind.Number, start, position, value);
    }

    /// <summary>Passes the exponent, if there is one, and gives the whole number with a plain hyphen for any minus.</summary>
    private ReadOnlySpan<char> SkipExponent(int start)
    {
        var sign = At(position + 1);
        var firstDigit = position + (sign == '+' || IsMinus(sign) ? 2 : 1);
        if (At(position) is 'e' or 'E' && char.IsAsciiDigit(At(firstDigit)))
        {
            position = firstDigit;
            SkipWhile(char.IsAsciiDigit);
        }

        return IsMinus(sign) ? text[start..position].Replace(sign, '-') : text.AsSpan(start, position - start);
    }

    private (TokenKind Kind, int Length) Sign(int start) => (text[start], At(start + 1)) switch
    {
        ('*', '*') => (TokenKind.Power, 2),
        ('<', '=') => (TokenKind.AtMost, 2),
        ('>', '=') => (TokenKind.AtLeast, 2),
        ('=', '=') => (TokenKind.EqualTo, 2),
        ('!', '=') or ('<', '>') => (TokenKind.Unequal, 2),
        ('≠', _) => (TokenKind.Unequal, 1),
        ('<', _) => (TokenKind.Below, 1),
        ('>', _) => (TokenKind.Above, 1),
        ('+', _) => (TokenKind.Plus, 1),
        ('*' or '×' or '·' or '⋅' or '∗', _) => (TokenKind.Times, 1),
        ('/' or '÷' or '∕', _) => (TokenKind.Divide, 1),
        ('^', _) => (TokenKind.Power, 1),
        ('(', _) => (TokenKind.Open, 1),
        (')', _) => (TokenKind.Close, 1),
        ('[', _) => (TokenKind.OpenIndex, 1),
        (']', _) => (TokenKind.CloseIndex, 1),
        ('.', '.') => (TokenKind.To, 2),
        (',', _) => (TokenKind.Comma, 1),
        ('≤' or '⩽' or '≦', _) => (TokenKind.AtMost, 1),
        ('≥' or '⩾' or '≧', _) => (TokenKind.AtLeast, 1),
        var (first, _) when IsMinus(first) => (TokenKind.Minus, 1),
        _ => throw Error(start, Refusal(start)),
    };

    private string Refusal(int start) => (text[start], At(start + 1)) switch
    {
        ('=', '<') => "write '<=', not '=<'",
        ('=', '>') => "write '>=', not '=>'",
        ('=', _) when text.AsSpan(0, start).IsWhiteSpace() => "a formula does not begin with '='; leave it out",
        ('=', _) => "a single '=' has no meaning here; write '==' for an equality constraint",
        ('!', '=') or ('<', '>') or ('≠', _) => "a constraint cannot say 'not equal'; choose a side with '<=' or '>='",
        ('<' or '>', _) => $"write '{text[start]}=', not '{text[start]}': the best design often lies on the limit itself",
        ('{' or '}', _) => $"unexpected '{text[start]}'; group with round brackets",
        (';', _) => "unexpected ';'; separate arguments with a comma, and give each rule its own constraint",
        ('&', _) => "unexpected '&'; give each rule its own constraint, or write a range such as 1 <= x <= 2. "
            + "In a condition, write 'and'",
        ('|', '|') => "unexpected '||'; in a condition, write 'or'",
        ('?', _) => "unexpected '?'; write a choice as if(x > 1, a, b)",
        ('|', _) => "unexpected '|'; write abs(x) for an absolute value",
        ('%', _) => "unexpected '%'; write a percentage as a fraction, such as 0.05, and a remainder as mod(a, b)",
        ('°', _) => "unexpected '°'; angles are in radians, so multiply degrees by pi / 180",
        (':' or '…', _) => $"unexpected {Show(start)}; a range has two dots, as in 1..n",
        ('√', _) => "unexpected '√'; write sqrt(x)",
        var (first, _) when Superscripts.Contains(first) => $"unexpected '{first}'; write a power with ^, as in x^2",
        _ => $"unexpected character {Show(start)}",
    };

    /// <summary>Beyond ASCII the code is given too, since such a character may be invisible or look like another.</summary>
    private string Show(int start)
    {
        Rune.DecodeFromUtf16(text.AsSpan(start), out var rune, out _);
        var code = Invariant($"U+{rune.Value:X4}");
        return !Rune.IsPunctuation(rune) && !Rune.IsSymbol(rune) ? code : rune.IsAscii ? $"'{rune}'" : $"'{rune}' ({code})";
    }
}
