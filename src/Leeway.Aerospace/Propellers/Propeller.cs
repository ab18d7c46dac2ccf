using Leeway.Aerospace.Propellers.Elements;
using static System.FormattableString;

namespace Leeway.Aerospace.Propellers;

/// <summary>
/// A propeller in axial, incompressible flow, by blade elements and momentum with Prandtl's tip loss. The inputs are the
/// advance ratio, then <c>pitch</c> and <c>twist_1</c> to <c>twist_8</c> in degrees, which are 0 for the blade as given.
/// </summary>
public sealed class Propeller : Model, IRotor
{
    /// <summary>Ten times as many change the coefficients by about 0.1%.</summary>
    private const int Rings = 40;

    private readonly int blades;
    private readonly Blade blade;
    private readonly Polar polar;

    /// <summary>A propeller with this many of these blades.</summary>
    public Propeller(int blades, Blade blade, Polar polar)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(blades);
        ArgumentNullException.ThrowIfNull(blade);
        ArgumentNullException.ThrowIfNull(polar);
        (this.blades, this.blade, this.polar) = (blades, blade, polar);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Inputs { get; } = ["advance_ratio", .. Twist.Names];

    /// <inheritdoc/>
    public override IReadOnlyList<string> Outputs { get; } = [.. Performance.Names, "polar_overrun"];

    /// <summary><c>twist</c>, for <c>twist_1</c> to <c>twist_8</c>.</summary>
    public override IReadOnlyDictionary<string, IReadOnlyList<string>> NamedArrays { get; } =
        new Dictionary<string, IReadOnlyList<string>> { ["twist"] = [.. Twist.Names.Skip(1)] };

    /// <inheritdoc/>
    public override bool IsCostly => false;

    /// <inheritdoc/>
    public override ModelAnswer Evaluate(IReadOnlyList<double> inputs, CancellationToken cancellation)
    {
        var twisted = Twisted(inputs);
        if (!(inputs[0] >= 0) || !inputs.All(double.IsFinite))
        {
            return ModelAnswer.Failed("advance_ratio must be 0 or more, and every input finite");
        }

        var scale = new Performance(Spin: Math.PI, Speed: inputs[0]);
        var (width, thrust, torque, overrun) = ((1 - blade.Root) / Rings, 0.0, 0.0, 0.0);
        for (var ring = 0; ring < Rings; ring++)
        {
            var radius = blade.Root + (ring + 0.5) * width;
            var wind = new RelativeWind(scale.Speed, scale.Spin * radius, Mach: 0, HasMeanInduction: false);
            if (new BladeElement(blades, twisted.At(radius), polar).Load(wind) is not { } load)
            {
                return ModelAnswer.Failed(Invariant($"at r/R = {radius:F2} the blade drives the air forwards; raise the pitch"));
            }

            thrust += load.Axial * width;
            torque += load.Tangential * radius * width;
            overrun = Math.Max(overrun, polar.Overrun(load.Attack));
        }

        return ModelAnswer.Of([.. scale.Of(thrust, torque), overrun]);
    }

    /// <inheritdoc/>
    public RotorShape Shape(IReadOnlyList<double> inputs) =>
        new(blades, [.. RotorShape.Between(blade.Root, 1).Select(Twisted(inputs).At)], []);

    private Blade Twisted(IReadOnlyList<double> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        ArgumentOutOfRangeException.ThrowIfNotEqual(inputs.Count, Inputs.Count);
        return Twist.Apply(blade, [.. inputs.Skip(1)]);
    }
}
