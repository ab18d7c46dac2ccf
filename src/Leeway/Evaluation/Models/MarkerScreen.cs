using System.Globalization;
using Leeway.Numerics;

namespace Leeway.Evaluation.Models;

/// <summary>
/// Tells a marker (a sentinel), such as the 1e30 that a program prints in place of an answer, from a real value of one output.
/// </summary>
/// <remarks>
/// A value is suspect if it is large and dwarfs the last real one. The inputs between the two are then searched: a real output
/// passes through the sizes between, and a marker is reached by a jump.
/// </remarks>
/// <param name="valueAt">Runs the model for this output. NaN if it fails.</param>
/// <param name="listedInputs">These keep the suspect's values, since the model may not be run between two of them.</param>
internal sealed class MarkerScreen(Func<double[], double> valueAt, int[]? listedInputs = null)
{
    /// <summary>
    /// The least sizes at which a row of nines, a power of ten, and any other value are suspect. Smaller ones are too often
    /// real steps, such as a fixed cost.
    /// </summary>
    private const double LeastNines = 9999, LeastPower = 1e6, LeastOther = 1e10;

    /// <summary>
    /// A jump multiplies the size by at least this. A value that does not look chosen must do so by the second.
    /// </summary>
    private const double Jump = 20, WildJump = 1e6;

    /// <summary>A value this large that never changes is no constant of a design.</summary>
    private const double Vast = 1e20;

    /// <summary>Values within this share are one marker, perhaps in single precision or with a small penalty added.</summary>
    private const double Same = 1e-4;

    /// <summary>The suspect is approached in steps that leave this share of the way, until a double has no more digits.</summary>
    private const double Approach = 1e-3;
    private const int Approaches = 5;

    /// <summary>These narrow the step that reached it by as much again.</summary>
    private const int Bisections = 10;

    private readonly List<double> markers = [];
    private (double[] Inputs, double Value)? lastReal;

    /// <summary>A suspect that came first, with nothing to compare it with.</summary>
    private (double[] Inputs, double Value)? unjudged;
    private bool hasRecurred;
    private double largestCleared;

    /// <summary>Whether the only value seen so far may be a marker.</summary>
    public bool IsInDoubt => unjudged is not null;

    public bool IsMarker(double value) => markers.Count > 0 && markers.Exists(marker => AreSame(value, marker));

    /// <summary>Takes in a finite value. It may run the model, to judge this value or the first.</summary>
    public void Observe(double[] inputs, double value)
    {
        if (unjudged is not { } first)
        {
            if (lastReal is null && !IsMarker(value) && (LooksChosen(value) || Math.Abs(value) >= Vast))
            {
                unjudged = (inputs, value);
            }
            else
            {
                Judge((inputs, value));
            }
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
                Judge(seen);
            }
        }
    }

    /// <summary>No other value could be found. A vast one is then a marker, and any other may be a constant.</summary>
    public void Conclude()
    {
        if (unjudged is { Value: var value } && hasRecurred && Math.Abs(value) >= Vast)
        {
            markers.Add(value);
            unjudged = null;
        }
    }

    private static bool AreSame(double value, double other) => Math.Abs(value - other) <= Same * Math.Abs(other);

    /// <summary>Whether a value, in six digits, is one that a programmer would type.</summary>
    private static bool LooksChosen(double value)
    {
        var size = Math.Abs(value);
        if (size < LeastNines)
        {
            return false;
        }

        var digits = size.ToString("E5", CultureInfo.InvariantCulture)[..7].Remove(1, 1).TrimEnd('0');
        var areNines = digits.All(digit => digit == '9');
        return (areNines && digits.Length > 3) || (size >= LeastPower && (areNines || digits == "1"))
            || (size >= LeastOther && digits.Length == 1);
    }

    private void Judge((double[] Inputs, double Value) seen)
    {
        var size = Math.Abs(seen.Value);
        if (IsMarker(seen.Value))
        {
            return;
        }

        if (lastReal is { } real && size > largestCleared && size > Jump * Math.Abs(real.Value)
            && (LooksChosen(size) || (size >= LeastOther && size > WildJump * Math.Abs(real.Value))))
        {
            if (IsJump(real.Inputs, seen.Inputs, seen.Value))
            {
                markers.Add(seen.Value);
                return;
            }

            largestCleared = size;
        }

        lastReal = seen;
    }

    /// <summary>Looks close to the suspect first, where one run clears most smooth outputs, and a pole shows its sides.</summary>
    private bool IsJump(double[] near, double[] far, double suspect)
    {
        near = [.. near.Select((value, input) => listedInputs?.Contains(input) == true ? far[input] : value)];
        for (var (approaches, bisections, isReached) = (0, 0, false); approaches < Approaches && bisections < Bisections;)
        {
            var between = Vectors.Step(far, isReached ? 0.5 : Approach, Vectors.Step(near, -1, far));
            var value = valueAt(between);
            bisections += isReached ? 1 : 0;
            if (!double.IsFinite(value) || AreSame(value, suspect) || IsMarker(value))
            {
                (far, isReached) = (between, true);
            }
            else if (Jump * Math.Abs(value) < Math.Abs(suspect))
            {
                (near, approaches) = (between, approaches + (isReached ? 0 : 1));
            }
            else
            {
                return false;
            }
        }

        return true;
    }
}
