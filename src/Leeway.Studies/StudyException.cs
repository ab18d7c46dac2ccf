namespace Leeway.Studies;

/// <summary>A study cannot be read or is stated wrongly. The message has the form <c>file:line:column: cause</c>.</summary>
public sealed class StudyException : Exception
{
    internal StudyException(string path, int line, int column, string cause)
        : base(FormattableString.Invariant($"{path}:{line}:{column}: {cause}")) =>
        (Path, Line, Column, Cause) = (path, line, column, cause);

    internal StudyException(string path, string cause, Exception? inner = null)
        : base($"{path}: {cause}", inner) => (Path, Cause) = (path, cause);

    /// <summary>The file, as it was given.</summary>
    public string Path { get; }

    /// <summary>The line, from 1. Null when the fault has no place in the text, as when the file is missing.</summary>
    public int? Line { get; }

    /// <summary>The character within the line, from 1. Null when <see cref="Line"/> is.</summary>
    public int? Column { get; }

    /// <summary>What is wrong, with a suggestion where there is one.</summary>
    public string Cause { get; }
}
