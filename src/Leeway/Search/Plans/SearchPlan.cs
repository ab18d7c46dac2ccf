using Leeway.Evaluation;
using Leeway.Methods;
using Leeway.Methods.Sqp;

namespace Leeway.Search.Plans;

/// <summary>
/// What a local solve runs for one choice of <c>method</c>. The plain plan is that method alone. Subclasses hand over from one
/// method to another, and keep state, so each serves one start.
/// </summary>
internal class SearchPlan(IMethod method)
{
    public static SearchPlan Sqp { get; } = new(new SqpMethod());

    public IMethod Method => method;

    /// <summary>As in study files.</summary>
    public virtual string Name => method.Name;

    /// <summary>Whether other methods may search the whole problem when this plan ends short of an optimum.</summary>
    public bool AllowsFallback { get; init; } = true;

    /// <summary>
    /// Whether SQP and interior-point stand in for each other, as they do on the user's own problem. The many small problems of
    /// an analysis do without.
    /// </summary>
    public bool TriesOtherMethod { get; init; }

    /// <summary>
    /// Whether evaluations may be spent on the verdict. Without them it says only whether the point is feasible.
    /// </summary>
    public virtual bool MayCheck => true;

    /// <summary>
    /// Whether the latest search ended on the user's own weighted compromise between constraints that conflict.
    /// </summary>
    public virtual bool EndedOnLeastSquares => false;

    /// <summary>The design to evaluate first.</summary>
    public virtual double[] Prepare(double[] start, StageLog log) => start;

    /// <summary>Searches from a point that did not fail. It is called again when the verdict finds a better point.</summary>
    public virtual SearchOutcome Search(NumericProblem problem, Point start, double[]? scales, StageLog log) =>
        log.Run(method, problem, start, scales);
}
