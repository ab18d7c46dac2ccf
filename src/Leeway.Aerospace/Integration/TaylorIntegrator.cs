using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Integration;

/// <summary>Why the integrator came to rest.</summary>
internal enum Halt
{
    /// <summary>The event happened.</summary>
    Event,

    /// <summary>The time asked for was reached first.</summary>
    End,

    /// <summary>The steps shrank to nothing or the numbers overflowed, as on hitting a point mass.</summary>
    Singular,

    /// <summary>All of <see cref="TaylorIntegrator.MostSteps"/> were spent.</summary>
    TooManySteps,
}

/// <summary>
/// Integrates r'' = a(t, r, r') by Taylor series, with adaptive steps and events. Each step expands the motion about its start
/// and goes as far as leaves the last terms below rounding error. No step is rejected, and the same polynomial gives the motion
/// within the step, where events are found.
/// </summary>
/// <remarks>
/// A change in the number of steps moves the answer by no more than rounding does, which is what makes the models smooth enough
/// to difference. One instance serves one flight on one thread, and allocates nothing while it steps unless it keeps a path.
/// </remarks>
internal sealed class TaylorIntegrator(IForces forces, State start, CancellationToken cancellation)
{
    /// <summary>Work per unit of time is least near an order of -ln(tolerance) / 2.</summary>
    public const int FullOrder = 20;

    /// <summary>Some 20,000 revolutions, in a fraction of a second.</summary>
    public const int MostSteps = 100_000;

    /// <summary>Just below the rounding error of a double.</summary>
    private const double Tolerance = 1e-16;

    /// <summary>A step covers up to 80 degrees of an orbit, so points of a path are at most 10 degrees apart.</summary>
    private const int PointsPerStep = 8;

    private readonly Vector[] position = new Vector[FullOrder + 1];
    private readonly Vector[] velocity = new Vector[FullOrder + 1];

    /// <summary>The present state. Set it to apply an impulse.</summary>
    public State State { get; set; } = start;

    /// <summary>An event that comes and goes within one step is missed, and this bounds how long such a one can last.</summary>
    public double LongestStep { get; init; } = double.PositiveInfinity;

    /// <summary>If set, receives states along the way, close enough to be joined by straight lines.</summary>
    public List<State>? Path { get; init; }

    public int Steps { get; private set; }

    /// <summary>Goes on to <paramref name="end"/>, or until <paramref name="signal"/> rises through zero.</summary>
    public Halt Advance(double end, Func<State, double>? signal = null)
    {
        var before = signal?.Invoke(State) ?? 0;
        while (State.Time < end)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Steps == MostSteps)
            {
                return Halt.TooManySteps;
            }

            Expand(FullOrder);

            // The step is taken back from the rounded time, so that rounding cannot make the clock drift from the motion.
            var time = Math.Min(end, State.Time + Math.Min(SafeStep(), LongestStep));
            var step = time - State.Time;
            var next = After(step) with { Time = time };
            if (!(step > 0 && double.IsFinite(next.Position.Size + next.Velocity.Size)))
            {
                return Halt.Singular;
            }

            var after = signal?.Invoke(next) ?? 0;
            if (signal is not null && before < 0 && after >= 0)
            {
                step = Crossing(signal, step, before, after);
                Accept(step, After(step));
                return Halt.Event;
            }

            Accept(step, next);
            before = after;
        }

        return Halt.End;
    }

    /// <summary>Works out the series about the present state, up to term <paramref name="order"/> and no further.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Expand(int order)
    {
        (var time, position[0], velocity[0]) = State;
        for (var k = 0; k < order; k++)
        {
            var share = 1.0 / (k + 1);
            position[k + 1] = share * velocity[k];
            velocity[k + 1] = share * forces.Term(k, time, position, velocity);
        }
    }

    /// <summary>The state that the last expansion gives after a time <paramref name="step"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public State After(double step)
    {
        var (r, v) = (position[FullOrder], velocity[FullOrder]);
        for (var k = FullOrder - 1; k >= 0; k--)
        {
            r = step * r + position[k];
            v = step * v + velocity[k];
        }

        return new State(State.Time + step, r, v);
    }

    /// <summary>Two terms are tested, since symmetry can make every other one vanish.</summary>
    private double SafeStep()
    {
        // The second part is the speed of a circular orbit, which gives a scale to a craft at rest.
        var allowed = Tolerance * (velocity[0].Size + Math.Sqrt(position[0].Size * velocity[1].Size));
        return Math.Min(
            Math.Pow(allowed / velocity[FullOrder].Size, 1.0 / FullOrder),
            Math.Pow(allowed / velocity[FullOrder - 1].Size, 1.0 / (FullOrder - 1)));
    }

    /// <summary>The Illinois form of false position, run until the estimate cannot be told from an end of its bracket.</summary>
    private double Crossing(Func<State, double> signal, double step, double below, double above)
    {
        var (low, high, lastSign) = (0.0, step, 0);
        while (true)
        {
            var guess = low + (high - low) * (below / (below - above));
            if (!(guess > low && guess < high))
            {
                return guess <= low ? low : high;
            }

            var value = signal(After(guess));
            if (value < 0)
            {
                (low, below, above, lastSign) = (guess, value, lastSign < 0 ? above / 2 : above, -1);
            }
            else
            {
                (high, above, below, lastSign) = (guess, value, lastSign > 0 ? below / 2 : below, 1);
            }
        }
    }

    private void Accept(double step, State next)
    {
        for (var point = 1; Path is not null && point <= PointsPerStep; point++)
        {
            Path.Add(point == PointsPerStep ? next : After(step * point / PointsPerStep));
        }

        State = next;
        Steps++;
    }
}
