using System.Globalization;

namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>Reads <c>C32 H66</c>, <c>NH4ClO4</c>, <c>Al(OH)3</c> and CEA's <c>AL 2 O 3</c>.</summary>
internal sealed class ChemicalFormula
{
    /// <summary>Far more than any formula needs. It also bounds the depth of brackets.</summary>
    private const int MostCharacters = 500;

    /// <summary>Counts outside these would overflow or vanish in a molar mass.</summary>
    private const double FewestAtoms = 1e-12, MostAtoms = 1e12;

    private readonly string text;
    private readonly Predicate<string> isElement;
    private int at;

    private ChemicalFormula(string text, Predicate<string> isElement) => (this.text, this.isElement) = (text, isElement);

    private char Current => at < text.Length ? text[at] : '\0';

    public static Atoms[] Parse(string text, Predicate<string> isElement)
    {
        if (text.Length > MostCharacters)
        {
            throw Fault(MostCharacters, $"a formula may have at most {MostCharacters} characters");
        }

        // Formulas pasted from a page have subscripts.
        var plain = string.Concat(text.Select(letter => letter is >= '₀' and <= '₉' ? (char)(letter - '₀' + '0') : letter));
        var reader = new ChemicalFormula(plain, isElement);
        var atoms = Atoms.Gather(reader.ReadGroup());
        return reader.at < text.Length ? throw Fault(reader.at, $"this ')' closes nothing")
            : atoms.Length == 0 ? throw Fault(0, $"the formula has no atoms; write one such as C32 H66")
            : Array.Exists(atoms, part => part.Count is not (>= FewestAtoms and <= MostAtoms))
                ? throw Fault(0, $"each count of atoms must be from 1e-12 to 1e12")
            : atoms;
    }

    private static ThermoFormatException Fault(int index, FormattableString cause) =>
        new(1, index + 1, FormattableString.Invariant(cause));

    private List<Atoms> ReadGroup()
    {
        var parts = new List<Atoms>();
        for (SkipBlanks(); at < text.Length && Current != ')'; SkipBlanks())
        {
            var inner = Current == '(' ? ReadBrackets() : [new(ReadSymbol(), 1)];
            var count = ReadCount();
            parts.AddRange(inner.Select(part => part with { Count = part.Count * count }));
        }

        return parts;
    }

    private List<Atoms> ReadBrackets()
    {
        var opening = at++;
        var inner = ReadGroup();
        return at++ < text.Length ? inner : throw Fault(opening, $"this '(' is never closed");
    }

    private string ReadSymbol()
    {
        if (!char.IsAsciiLetterUpper(Current))
        {
            throw Current == ','
                ? Fault(at, $"a formula has no commas; write decimals with a point")
                : Fault(at, $"expected the symbol of an element, which starts with a capital, not '{Current}'");
        }

        var second = at + 1 < text.Length ? text[at + 1] : ' ';
        var letters =
            text.AsSpan(at, char.IsAsciiLetterLower(second) || (char.IsAsciiLetterUpper(second) && IsOneSymbol()) ? 2 : 1);
        var symbol = Atoms.Symbol(letters);
        at += isElement(symbol) ? letters.Length : throw Fault(at, $"the database has no element '{symbol}'");
        return symbol;
    }

    /// <summary>Whether two capitals are one element, as in CEA's CL.</summary>
    private bool IsOneSymbol()
    {
        var (pair, first, second) = (Atoms.Symbol(text.AsSpan(at, 2)), text[at..(at + 1)], text[(at + 1)..(at + 2)]);
        var beginsAnother = at + 2 < text.Length && char.IsAsciiLetterLower(text[at + 2]);
        if (!isElement(pair) || beginsAnother || (pair == "Co" && !text.Trim().Contains(' ')))
        {
            return false;
        }

        return isElement(first) && isElement(second)
            ? throw Fault(at, $"'{first}{second}' can be read in two ways; write '{pair}' or '{first} {second}'")
            : true;
    }

    private double ReadCount()
    {
        SkipBlanks();
        var start = at;
        while (char.IsAsciiDigit(Current) || Current == '.')
        {
            at++;
        }

        return at == start ? 1
            : double.TryParse(text.AsSpan(start, at - start), CultureInfo.InvariantCulture, out var count) ? count
            : throw Fault(start, $"'{text[start..at]}' is not a count of atoms");
    }

    private void SkipBlanks()
    {
        while (char.IsWhiteSpace(Current))
        {
            at++;
        }
    }
}
