using System.Collections.Concurrent;

namespace Leeway;

/// <summary>The values at which a C# function is asked for its result. It never changes, and any thread may read it.</summary>
public sealed class Design
{
    private readonly IReadOnlyDictionary<object, int> _positions;
    private readonly double[] _values;
    private ConcurrentDictionary<object, object>? _results;

    internal Design(IReadOnlyDictionary<object, int> positions, double[] values) => (_positions, _values) = (positions, values);

    /// <summary>The variable's value, which is within its bounds.</summary>
    /// <exception cref="ArgumentException">The variable belongs to another problem.</exception>
    public double this[Variable variable] => ValueOf(variable);

    /// <summary>The parameter's value. Read it from here, so that the result can say how the optimum moves with it.</summary>
    /// <exception cref="ArgumentException">The parameter belongs to another problem.</exception>
    public double this[Parameter parameter] => ValueOf(parameter);

    /// <summary>The result of a shared function, which is run at most once for this design.</summary>
    public T Get<T>(Shared<T> shared)
    {
        ArgumentNullException.ThrowIfNull(shared);
        var results = LazyInitializer.EnsureInitialized(ref _results, () => new());
        return ((Lazy<Held<T>>)results.GetOrAdd(shared, _ => new Lazy<Held<T>>(() => new(shared.Function(this))))).Value.Result;
    }

    private double ValueOf(object input) =>
        _positions.TryGetValue(input, out var position)
            ? _values[position]
            : throw new ArgumentException($"'{input}' belongs to another problem.", nameof(input));

    /// <summary>
    /// Keeps the user's type out of <see cref="Lazy{T}"/>, which would stop its constructors from being trimmed.
    /// </summary>
    private sealed record Held<T>(T Result);
}
