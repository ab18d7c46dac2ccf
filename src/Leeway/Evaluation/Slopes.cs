using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>The first derivatives of every row at a point, and how far they and the values can be trusted.</summary>
/// <param name="Jacobian">One row for each row of the problem. Every entry is finite.</param>
/// <param name="Noise">For each row, the likely error of its value: rounding, printed digits or a solver's tolerance.</param>
/// <param name="Errors">The likely error of each entry of the Jacobian, in the same order; null when they are exact.</param>
internal sealed record Slopes(SparseMatrix Jacobian, double[] Noise, double[]? Errors = null);

/// <summary>How much to spend on derivatives that come from differences.</summary>
internal enum Effort
{
    /// <summary>One evaluation for each input.</summary>
    Quick,

    /// <summary>Two for each input, which also measures the curvature along it.</summary>
    Careful,
}
