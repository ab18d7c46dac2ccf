namespace Leeway;

/// <summary>
/// A problem is stated wrongly: a formula does not parse, a name is unknown, bounds cross. The message says where and why.
/// </summary>
public sealed class ProblemException : Exception
{
    /// <summary>A message quotes names and numbers, and in a damaged formula one may be thousands of characters long.</summary>
    private const int Longest = 600;

    internal ProblemException(Problems.Place place, string cause)
        : base($"{place}: {Shorten(cause)}") => (Place, Cause) = (place, Shorten(cause));

    internal Problems.Place Place { get; }

    /// <summary>The message without its place, with a suggestion where there is one.</summary>
    internal string Cause { get; }

    internal static string Shorten(string cause) =>
        cause.Length <= Longest ? cause : $"{cause[..(Longest / 2)]} ... {cause[^(Longest / 2)..]}";
}
