namespace Leeway.Tests.Analysis.Ranges;

/// <summary>A value with its exact derivatives along two directions, and the mixed second derivative.</summary>
internal readonly record struct HyperDual(double Value, double A = 0, double B = 0, double AB = 0)
{
    public static implicit operator HyperDual(double value) => new(value);

    public static HyperDual operator +(HyperDual x, HyperDual y) => new(x.Value + y.Value, x.A + y.A, x.B + y.B, x.AB + y.AB);

    public static HyperDual operator -(HyperDual x, HyperDual y) => x + (-1 * y);

    public static HyperDual operator *(HyperDual x, HyperDual y) => new(
        x.Value * y.Value,
        (x.A * y.Value) + (x.Value * y.A),
        (x.B * y.Value) + (x.Value * y.B),
        (x.AB * y.Value) + (x.A * y.B) + (x.B * y.A) + (x.Value * y.AB));

    public HyperDual Squared => this * this;

    public HyperDual Power(double p)
    {
        var (slope, curvature) = (p * Math.Pow(Value, p - 1), p * (p - 1) * Math.Pow(Value, p - 2));
        return new(Math.Pow(Value, p), Times(slope, A), Times(slope, B), Times(slope, AB) + Times(curvature, A * B));

        static double Times(double factor, double part) => part == 0 ? 0 : factor * part;
    }
}
