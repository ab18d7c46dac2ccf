using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// A formula as written, with no name looked up. Runs such as a + b - c are flat, so a tree is only as deep as the
/// formula is nested, and may be walked recursively.
/// </summary>
internal abstract record Syntax;

internal sealed record NumberSyntax(double Value) : Syntax;

/// <param name="Text">A bare name, or a path with dots.</param>
/// <param name="Offset">Where it begins in the formula.</param>
internal sealed record NameSyntax(string Text, int Offset) : Syntax;

internal sealed record NegationSyntax(Syntax Operand) : Syntax;

/// <summary>Operations applied from left to right.</summary>
internal sealed record ChainSyntax(Syntax First, IReadOnlyList<(Operation Operation, Syntax Operand)> Links) : Syntax;

/// <param name="Function">What stands before the bracket.</param>
/// <param name="Arguments">What stands inside.</param>
/// <param name="CommaInNumber">Where a comma has a digit on each side, and so may be meant as a decimal point.</param>
internal sealed record CallSyntax(NameSyntax Function, IReadOnlyList<Syntax> Arguments, int? CommaInNumber) : Syntax;

/// <summary>A formula that gives one value, and the names of the values that it uses.</summary>
internal sealed record ParsedFormula(Syntax Value, IReadOnlyList<NameSyntax> Names);

/// <summary>A constraint: a value with one limit, or with the low and then the high end of a range.</summary>
internal sealed record ParsedRule(Syntax Value, IReadOnlyList<(Relation Relation, Syntax Limit)> Limits);
