using System.Globalization;
using Leeway.Numerics;

namespace Leeway.Evaluation.Models;

/// <summary>
/// How far each output of a model can be trusted. Printed digits and single precision show in the values themselves, at
/// no cost; other noise, such as a solver's tolerance, is known once it has been measured.
/// </summary>
internal sealed class OutputNoise(int outputs)
{
    /// <summary>With this many digits a value is a full double, whose last digits the rounding floor covers.</summary>
    private const int FullDigits = 15;

    /// <summary>Values that all look rounder than this are more likely round by chance than printed so.</summary>
    private const int LeastDigits = 3;

    private const double SingleEpsilon = 6e-8;

    /// <summary>Two measurements of the same noise agree within this factor.</summary>
    private const double Change = 5;

    /// <summary>
    /// Whole numbers below this may be counts, of which one too many breaks a limit. Their noise is put at no more than the
    /// second number, so that a constraint's allowance for it is under a half.
    /// </summary>
    private const double LargestCount = 1000, CountNoise = 0.2;

    private readonly Seen[] seen = new Seen[outputs];
    private readonly Measurement?[] measured = new Measurement?[outputs];

    /// <summary>For each output, an error that is known from how the model works, such as a solver's stopping short.</summary>
    public double[] Floors { get; set; } = new double[outputs];

    /// <param name="values">The outputs of one run.</param>
    /// <param name="combination">Tells listed inputs apart. A change that comes with theirs says nothing of the digits.</param>
    public void Observe(IReadOnlyList<double> values, ulong combination = 0)
    {
        for (var output = 0; output < values.Count; output++)
        {
            ref var record = ref seen[output];
            var value = values[output];
            if (!double.IsFinite(value) || (record.Digits >= FullDigits && record.NeedsDouble))
            {
                continue;
            }

            (record.First, record.Combination) = (record.Combination == combination ? record.First : null, combination);
            record.HasVaried |= record.First is { } first && first != value;
            record.First ??= value;
            record.Largest = Math.Max(record.Largest, Math.Abs(value));
            record.NeedsDouble |= (float)value != value;
            if (value != 0)
            {
                var digits = SignificantDigits(value);
                record.Digits = Math.Max(record.Digits, digits);
                record.Decimals = Math.Max(record.Decimals ?? int.MinValue, digits - 1 - Exponent(value));
            }
        }
    }

    /// <summary>Records the noise measured where the output had this value, in place of any earlier measurement.</summary>
    public void Record(int output, double level, double value)
    {
        var isSteady = measured[output] is { } earlier && IsStale(output, value) && level < Change * earlier.Level
            && earlier.Level < Change * level;
        measured[output] = new(level, Math.Abs(value), isSteady);
    }

    public void ForgetMeasurements() => Array.Clear(measured);

    public bool WasMeasured(int output) => measured[output] is not null;

    /// <summary>
    /// Noise is often in proportion to the value, so a measurement holds only until that has changed greatly, or it is seen not
    /// to be.
    /// </summary>
    public bool IsStale(int output, double value) => measured[output] is { IsSteady: false, Size: var size }
        && (Math.Abs(value) > Change * Change * size || size > Change * Change * Math.Abs(value));

    /// <summary>The likely error of this output when it has this value.</summary>
    public double At(int output, double value)
    {
        var rounding = Vectors.Epsilon * Math.Abs(value);
        var noise = Math.Max(
            Math.Max(measured[output]?.Level ?? 0, Floors[output]), Math.Max(rounding, Quantum(seen[output], value) / 2));
        return seen[output] switch
        {
            // A flag has no digits to lose, and its jump is no noise.
            { HasVaried: true, Decimals: 0, Largest: 1 } => rounding,
            { HasVaried: true, Decimals: 0 } when Math.Abs(value) < LargestCount && noise <= 1 => Math.Min(noise, CountNoise),
            _ => noise,
        };
    }

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static int SignificantDigits(double value)
    {
        var text = value.ToString("R", CultureInfo.InvariantCulture).AsSpan();
        var mantissa = (text.Contains('E') ? text[..text.IndexOf('E')] : text).Trim("-0.");
        return mantissa.Length - mantissa.Count('.');
    }

    /// <summary>The place of the last digit, whether the format fixes the significant digits or the decimals.</summary>
    private double Quantum(Seen record, double value)
    {
        if (record.Digits >= FullDigits)
        {
            return record.NeedsDouble ? 0 : 2 * SingleEpsilon * Math.Abs(value);
        }

        // An output that has never changed says nothing of its format, so it is taken to be printed like the others.
        var digits = Math.Max(LeastDigits, record.HasVaried ? record.Digits : seen.Max(other => other.Digits));
        var bySignificance = value == 0 ? 0 : Math.Pow(10, Exponent(value) + 1 - digits);
        var byDecimals = record is { HasVaried: true, Decimals: { } decimals } ? Math.Pow(10, -decimals) : 0;
        return Math.Max(bySignificance, byDecimals);
    }

    private sealed record Measurement(double Level, double Size, bool IsSteady);

    private record struct Seen(
        double? First, bool HasVaried, bool NeedsDouble, int Digits, int? Decimals, double Largest, ulong Combination);
}
