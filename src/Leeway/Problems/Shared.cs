using System.Diagnostics.CodeAnalysis;

namespace Leeway;

/// <summary>
/// A costly function whose one result feeds the objective and any number of constraints. Made by
/// <see cref="Problem.Share"/>, and read with <see cref="Design.Get"/>.
/// </summary>
[SuppressMessage("Naming", "CA1716", Justification = "Visual Basic callers seldom need to write the type's name.")]
public sealed class Shared<T>
{
    internal Shared(Func<Design, T> function) => Function = function;

    internal Func<Design, T> Function { get; }
}
