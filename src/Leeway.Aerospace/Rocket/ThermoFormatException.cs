namespace Leeway.Aerospace.Rocket;

/// <summary>A database or a chemical formula cannot be read. The message has the form <c>line:column: cause</c>.</summary>
public sealed class ThermoFormatException : FormatException
{
    internal ThermoFormatException(int line, int column, string cause)
        : base(FormattableString.Invariant($"{line}:{column}: {cause}")) => (Line, Column, Cause) = (line, column, cause);

    /// <summary>The line, from 1. A formula has only one.</summary>
    public int Line { get; }

    /// <summary>The character within the line, from 1.</summary>
    public int Column { get; }

    /// <summary>What is wrong.</summary>
    public string Cause { get; }
}
