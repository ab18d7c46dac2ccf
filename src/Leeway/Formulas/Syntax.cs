using Leeway.Problems;

namespace Leeway.Formulas;

/// <summary>
/// A formula as written, with no name looked up. Runs such as a + b - c are flat, so a tree is only as deep as the
/// formula is nested, and may be walked recursively.
/// </summary>
internal abstract record Syntax;

internal sealed record NumberSyntax(double Value) : Syntax;

/// <param name="Text">A bare name, or a path with dots and indices, as written.</param>
/// <param name="Offset">Where it begins in the formula.</param>
/// <param name="Steps">What stands between its dots.</param>
internal sealed record NameSyntax(string Text, int Offset, PathStep[] Steps) : Syntax;

internal readonly record struct PathStep(string Name, Syntax? Index);

internal sealed record NegationSyntax(Syntax Operand) : Syntax;

/// <summary>Operations applied from left to right.</summary>
internal sealed record ChainSyntax(Syntax First, (Operation Operation, Syntax Operand)[] Links) : Syntax;

/// <param name="Function">What stands before the bracket.</param>
/// <param name="Arguments">What stands inside.</param>
/// <param name="CommaInNumber">Where a comma has a digit on each side, and so may be meant as a decimal point.</param>
/// <param name="Text">The whole call, shortened if it is long.</param>
internal sealed record CallSyntax(NameSyntax Function, IReadOnlyList<Syntax> Arguments, int? CommaInNumber, string Text) : Syntax;

/// <summary>A run such as a &lt; x &lt;= b, which is 1 if each of its comparisons holds, and otherwise 0.</summary>
internal sealed record ComparisonSyntax(Syntax[] Operands, TokenKind[] Signs, string Text) : Syntax;

/// <summary>A choice between two values. With 0 and 1 among them it also stands for 'and', 'or' and 'not'.</summary>
internal sealed record IfSyntax(Syntax Condition, Syntax Then, Syntax Otherwise, bool IsCondition) : Syntax;

/// <summary>An index and the ends of its range, which begins at <paramref name="Offset"/>.</summary>
internal sealed record RangeSyntax(string Index, Syntax First, Syntax Last, int Offset);

/// <summary>The sum, product, least or greatest of a body over a range. The extent is that of the body.</summary>
internal sealed record LoopSyntax(Operation Operation, Syntax Body, RangeSyntax Range, FormulaSize Extent, int Offset) : Syntax;

/// <summary>How large a formula is: its outermost loops, and how many terms stand outside them.</summary>
internal sealed record FormulaSize(int Terms, List<LoopSyntax> Loops);

/// <summary>A formula that gives one value.</summary>
internal sealed record ParsedFormula(Syntax Value, FormulaSize Extent);

/// <summary>A constraint: a value with one limit, or with the low and then the high end of a range.</summary>
internal sealed record ParsedRule(Syntax Value, (Relation Relation, Syntax Limit)[] Limits, FormulaSize Extent);
