using Leeway.Evaluation;

namespace Leeway.Methods.Sqp;

/// <summary>Sequential quadratic programming in a trust region: the default method.</summary>
internal sealed class SqpMethod : IMethod
{
    public string Name => "sqp";

    public SearchOutcome Search(NumericProblem problem, Point start) => new SqpSearch(problem, start).Run();
}
