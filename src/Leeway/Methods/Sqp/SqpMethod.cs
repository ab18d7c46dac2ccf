using Leeway.Evaluation;

namespace Leeway.Methods.Sqp;

/// <summary>
/// Sequential quadratic programming in a trust region: the default method. See Nocedal and Wright, Numerical Optimization,
/// chapter 18, for the method, its second-order correction and its relaxed steps.
/// </summary>
internal sealed class SqpMethod : IMethod
{
    public string Name => "sqp";

    public SearchOutcome Search(NumericProblem problem, Point start, double[]? scales) =>
        new SqpSearch(problem, start, new Scales(problem, start.X, scales)).Run();
}
