using Leeway.Problems;
using static System.FormattableString;

namespace Leeway.Formulas;

/// <summary>A function that formulas may call, and how many arguments it takes.</summary>
internal sealed record Function(Operation Operation, int Arguments = 1, bool TakesMore = false)
{
    public bool Accepts(int count) => count == Arguments || (TakesMore && count > Arguments);

    public string Needs => Arguments == 1 ? "one argument" : TakesMore ? "two or more arguments" : "two arguments";
}

/// <summary>The functions of the formula language. Their names are not reserved: only a following bracket makes a call.</summary>
internal static class Functions
{
    private static readonly (string Name, Function Function)[] Listed =
    [
        ("sqrt", new(Operation.Sqrt)), ("exp", new(Operation.Exp)), ("log", new(Operation.Log)), ("log10", new(Operation.Log10)),
        ("sin", new(Operation.Sin)), ("cos", new(Operation.Cos)), ("tan", new(Operation.Tan)),
        ("asin", new(Operation.Asin)), ("acos", new(Operation.Acos)), ("atan", new(Operation.Atan)),
        ("atan2", new(Operation.Atan2, 2)),
        ("sinh", new(Operation.Sinh)), ("cosh", new(Operation.Cosh)), ("tanh", new(Operation.Tanh)),
        ("abs", new(Operation.Abs)), ("min", new(Operation.Min, 2, true)), ("max", new(Operation.Max, 2, true)),
        ("hypot", new(Operation.Hypot, 2)), ("erf", new(Operation.Erf)),
    ];

    private static readonly Dictionary<string, Function> ByName = Listed.ToDictionary();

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
        "CBRT" => "write x^(1/3)",
        "PI" => "write pi without brackets, or pi * (...) to multiply",
        _ when Spelling.Nearest(name, Listed.Select(entry => entry.Name)) is { } nearest => $"did you mean '{nearest}'?",
        _ => $"the functions are {string.Join(", ", Listed.Select(entry => entry.Name))}",
    };
}
