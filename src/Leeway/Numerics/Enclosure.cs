namespace Leeway.Numerics;

/// <summary>
/// A closed interval that holds every value a quantity can take where it is defined. It is not rounded outward, so its ends may
/// be wrong in their last digits.
/// </summary>
internal readonly record struct Enclosure(double Low, double High)
{
    public static Enclosure Everything => new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsPoint => Low == High;

    /// <summary>1 if it is never below 0, -1 if it is never above, and 0 if it may be either.</summary>
    public int Sign => Low >= 0 ? 1 : High <= 0 ? -1 : 0;

    /// <summary>The sizes of its values.</summary>
    public Enclosure Size => Low >= 0 ? this : High <= 0 ? -this : new(0, Math.Max(-Low, High));

    public Enclosure Reciprocal => Low > 0 || High < 0 ? new(1 / High, 1 / Low)
        : Low == 0 && High > 0 ? new(1 / High, double.PositiveInfinity)
        : High == 0 && Low < 0 ? new(double.NegativeInfinity, 1 / Low)
        : Everything;

    public static Enclosure operator -(Enclosure a) => new(-a.High, -a.Low);

    public static Enclosure operator +(Enclosure a, Enclosure b) => Between(a.Low + b.Low, a.High + b.High);

    public static Enclosure operator *(Enclosure a, Enclosure b)
    {
        var (p, q, r, s) = (Times(a.Low, b.Low), Times(a.Low, b.High), Times(a.High, b.Low), Times(a.High, b.High));
        return new(Math.Min(Math.Min(p, q), Math.Min(r, s)), Math.Max(Math.Max(p, q), Math.Max(r, s)));
    }

    /// <summary>The interval with these ends, in either order. Nothing is known if one is undefined.</summary>
    public static Enclosure Between(double one, double other) =>
        one <= other ? new(one, other) : other < one ? new(other, one) : Everything;

    /// <summary>The part of it within a function's domain, or the nearest end of that.</summary>
    public Enclosure Within(double low, double high) => new(Math.Clamp(Low, low, high), Math.Clamp(High, low, high));

    private static double Times(double a, double b) => a == 0 || b == 0 ? 0 : a * b;
}
