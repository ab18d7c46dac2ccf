using System.Globalization;
using Leeway.Numerics;

namespace Leeway.Evaluation.Models;

/// <summary>
/// Tells a marker (a sentinel), such as the 1e30 that a program prints in place of an answer, from a real value of one output.
/// </summary>
/// <remarks>
/// A value is suspect if it is huge, looks chosen by a programmer, and dwarfs the last real one. The inputs between the two are
/// then bisected: a real output passes through the sizes between, and a marker is reached by a jump.
/// </remarks>
/// <param name="valueAt">Runs the model for this output. NaN if it fails.</param>
internal sealed class MarkerScreen(Func<double[], double> valueAt)
{
    /// <summary>Smaller round values, such as 9999, are too often real.</summary>
    private const double LeastMarker = 999_999;

    /// <summary>From here on any round value may be a marker.</summary>
    private const double Vast = 1e20;

    /// <summary>
    /// A jump multiplies the size by at least this, over a thousandth of the way between the two sets of inputs.
    /// </summary>
    private const double Jump = 20;
    private const int Bisections = 10;

    /// <summary>Values within this share are one marker, perhaps in single precision or with a small penalty added.</summary>
    private const double Same = 1e-4;

    private (double[] Inputs, double Value)? lastReal;

    /// <summary>A suspect that came first, with nothing to compare it with.</summary>
    private (double[] Inputs, double Value)? unjudged;
    private bool hasRecurred;
    private double leastMarker = double.PositiveInfinity;
    private double largestCleared;

    /// <summary>Whether the only value seen so far may be a marker.</summary>
    public bool IsInDoubt => unjudged is not null;

    public bool IsMarker(double value) => Math.Abs(value) >= leastMarker;

    /// <summary>Takes in a finite value. It may run the model, to judge this value or the first.</summary>
    public void Observe(double[] inputs, double value)
    {
        if (unjudged is not { } first)
        {
            Judge((inputs, value), mayWait: true);
        }
        else if (value == first.Value)
        {
            hasRecurred |= !inputs.SequenceEqual(first.Inputs);
        }
        else
        {
            unjudged = null;
            foreach (var seen in new[] { first, (inputs, Value: value) }.OrderBy(seen => Math.Abs(seen.Value)))
            {
                Judge(seen, mayWait: false);
            }
        }
    }

    /// <summary>No other value could be found. A vast one is then a marker, and any other may be a constant.</summary>
    public void Conclude()
    {
        if (unjudged is { Value: var value } && hasRecurred && Math.Abs(value) >= Vast)
        {
            (leastMarker, unjudged) = ((1 - Same) * Math.Abs(value), null);
        }
    }

    private static bool AreSame(double value, double other) => Math.Abs(value - other) <= Same * Math.Abs(other);

    /// <summary>
    /// Whether a size is a large power of ten or row of nines, or vast and round, or the largest float or double.
    /// </summary>
    private static bool LooksChosen(double size)
    {
        if (size < LeastMarker)
        {
            return false;
        }

        var digits = size.ToString("E5", CultureInfo.InvariantCulture)[..7].Remove(1, 1).TrimEnd('0');
        return digits == "1" || digits.All(digit => digit == '9')
            || (size >= Vast && digits is { Length: <= 3 } or "340282" or "179769");
    }

    private void Judge((double[] Inputs, double Value) seen, bool mayWait)
    {
        var size = Math.Abs(seen.Value);
        if (IsMarker(size))
        {
            return;
        }

        if (size > largestCleared && LooksChosen(size))
        {
            if (lastReal is null && mayWait)
            {
                unjudged = seen;
                return;
            }

            if (lastReal is { } real && size > Jump * Math.Abs(real.Value))
            {
                if (IsJump(real.Inputs, seen.Inputs, seen.Value))
                {
                    leastMarker = (1 - Same) * size;
                    return;
                }

                largestCleared = size;
            }
        }

        lastReal = seen;
    }

    private bool IsJump(double[] near, double[] far, double suspect)
    {
        for (var count = 0; count < Bisections; count++)
        {
            var middle = Vectors.Step(near, 0.5, Vectors.Step(far, -1, near));
            var value = valueAt(middle);
            if (!double.IsFinite(value) || AreSame(value, suspect) || IsMarker(value))
            {
                far = middle;
            }
            else if (Jump * Math.Abs(value) < Math.Abs(suspect))
            {
                near = middle;
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
