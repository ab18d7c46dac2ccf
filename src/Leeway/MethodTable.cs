using Leeway.Methods;
using Leeway.Methods.Sqp;
using Leeway.Problems;

namespace Leeway;

/// <summary>The methods by name, and the choice that "auto" makes.</summary>
internal static class MethodTable
{
    private static readonly string[] Names = ["auto", "sqp"];

    public static IMethod Choose(SolveOptions options) => options.Method switch
    {
        "auto" or "sqp" => new SqpMethod(),
        var name => throw new ProblemException(
            Place.Of("solve", "method"),
            $"there is no method '{name}'; " + (Spelling.Nearest(name, Names) is { } near ? $"did you mean '{near}'?" : $"choose from {string.Join(", ", Names)}")),
    };
}
