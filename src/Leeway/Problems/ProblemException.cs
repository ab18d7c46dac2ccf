namespace Leeway;

/// <summary>A problem is stated wrongly: a formula does not parse, a name is unknown, bounds cross. The message says where and why.</summary>
public sealed class ProblemException : Exception
{
    internal ProblemException(Problems.Place place, string cause)
        : base($"{place}: {cause}") => (Place, Cause) = (place, cause);

    internal Problems.Place Place { get; }

    /// <summary>The message without its place, with a suggestion where there is one.</summary>
    internal string Cause { get; }
}
