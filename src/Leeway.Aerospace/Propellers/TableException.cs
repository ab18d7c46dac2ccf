namespace Leeway.Aerospace.Propellers;

/// <summary>A table of blade geometry or of a polar cannot be read. The message has the form <c>line:column: cause</c>.</summary>
public sealed class TableException : FormatException
{
    internal TableException(int line, int column, string cause)
        : base(FormattableString.Invariant($"{line}:{column}: {cause}")) => (Line, Column, Cause) = (line, column, cause);

    /// <summary>The line, from 1.</summary>
    public int Line { get; }

    /// <summary>The character within the line, from 1.</summary>
    public int Column { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }
}
