namespace Leeway;

/// <summary>
/// One element of an array, computed by C# code from a few variables, with its derivatives. Like a formula, it must be cheap,
/// smooth and safe to call from several threads.
/// </summary>
/// <param name="index">Which element, counted from 0.</param>
/// <param name="arguments">The values of that element's variables, always within their bounds.</param>
/// <param name="slopes">Receives the derivative by each of them.</param>
/// <returns>The value, or NaN for a design that it cannot handle.</returns>
public delegate double Element(int index, ReadOnlySpan<double> arguments, Span<double> slopes);
