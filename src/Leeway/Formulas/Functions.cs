using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>A function that formulas may call, and how many arguments it takes.</summary>
internal sealed record Function(Operation Operation, int Arguments = 1, bool TakesMore = false)
{
    /// <summary>For a function that is made of several operations, how to make it from its arguments' nodes.</summary>
    public Func<Graph, int[], int>? Compose { get; init; }

    /// <summary>Whether one more argument may follow.</summary>
    public bool HasOption { get; init; }

    public bool Accepts(int count) =>
        count == Arguments || (TakesMore && count > Arguments) || (HasOption && count == Arguments + 1);

    public string Needs => HasOption ? "one or two arguments"
        : Arguments == 1 ? "one argument" : TakesMore ? "two or more arguments" : "two arguments";
}

/// <summary>The functions of the formula language. Their names are not reserved: only a following bracket makes a call.</summary>
internal static class Functions
{
    public const string If = "if";

    private static readonly (string Name, Function Function)[] Listed =
    [
        ("sqrt", new(Operation.Sqrt)), ("exp", new(Operation.Exp)), ("log", new(Operation.Log)), ("log10", new(Operation.Log10)),
        ("sin", new(Operation.Sin)), ("cos", new(Operation.Cos)), ("tan", new(Operation.Tan)),
        ("asin", new(Operation.Asin)), ("acos", new(Operation.Acos)), ("atan", new(Operation.Atan)),
        ("atan2", new(Operation.Atan2, 2)),
        ("sinh", new(Operation.Sinh)), ("cosh", new(Operation.Cosh)), ("tanh", new(Operation.Tanh)),
        ("abs", new(Operation.Abs)), ("min", new(Operation.Min, 2, true)), ("max", new(Operation.Max, 2, true)),
        ("asinh", new(Operation.Asinh)), ("acosh", new(Operation.Acosh)), ("atanh", new(Operation.Atanh)),
        ("floor", new(Operation.Floor)), ("ceil", new(Operation.Ceil)),
        ("round", new(Operation.Round) { Compose = Jumps.Round, HasOption = true }),
        ("mod", new(Operation.Floor, 2) { Compose = Jumps.Mod }), ("sign", new(Operation.NotNegative) { Compose = Jumps.Sign }),
        ("hypot", new(Operation.Hypot, 2)), ("erf", new(Operation.Erf)),
    ];

    private static readonly Dictionary<string, Function> ByName = Listed.ToDictionary();

    private static string[] AllNames => [.. Listed.Select(entry => entry.Name), If, Interpolator.Straight, Interpolator.Smooth];

    public static Function? Find(string name) => ByName.GetValueOrDefault(name);

    /// <summary>The function that is called, if there is one that takes these arguments.</summary>
    public static Function Of(CallSyntax call, Scope scope)
    {
        var (name, offset, _) = call.Function;
        if (Find(name) is not { } function)
        {
            throw scope.Fault(offset, scope.FindBare(name) switch
            {
                null => $"unknown function '{name}'; {Advice(name)}",
                { Size: not null } => $"'{name}' is an array; write its index in square brackets, as in {name}[1]",
                _ => $"'{name}' is not a function; write {name} * (...) to multiply",
            });
        }

        if (!function.Accepts(call.Arguments.Count))
        {
            var cause = Invariant($"'{name}' takes {function.Needs}, not {call.Arguments.Count}");
            throw call.CommaInNumber is { } comma
                ? scope.Fault(comma, $"{cause}; {Parser.DecimalCommaAdvice}")
                : scope.Fault(offset, cause);
        }

        return function;
    }

    /// <summary>What to write in place of a function that does not exist.</summary>
    private static string Advice(string name) => name.ToUpperInvariant() switch
    {
        "LN" => "the natural logarithm is 'log'",
        "LOG2" => "write log(x) / log(2)",
        "POW" or "POWER" => "write a power as x^y",
        "SUM" => "write a sum as sum(x[i] for i in 1..n)",
        "PRODUCT" or "PROD" => "write a product as product(x[i] for i in 1..n)",
        "AND" or "OR" or "NOT" => $"'{name.ToLowerInvariant()}' belongs in a condition, as in if(x > 1 and not y > 2, a, b)",
        "CEILING" or "ROUNDUP" => "write ceil(x)",
        "INTERP" or "INTERP1" or "LOOKUP" or "VLOOKUP" => $"write {Interpolator.Straight}(table.x, table.y, x)",
        "CBRT" => "write x^(1/3)",
        "PI" => "write pi without brackets, or pi * (...) to multiply",
        _ when Spelling.Nearest(name, AllNames) is { } nearest => $"did you mean '{nearest}'?",
        _ => $"the functions are {string.Join(", ", AllNames)}",
    };
}
