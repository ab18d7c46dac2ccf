using System.Text.Json.Serialization;
using Leeway.Numerics;

namespace Leeway.Methods.OneShot;

/// <summary>All that a run knows, as plain data, so that one which is saved goes on exactly as it would have.</summary>
internal sealed class OneShotState
{
    /// <summary>
    /// What the state belongs to: the free variables, their bounds, the constraints and the rotation asked for.
    /// </summary>
    public string Subject { get; set; } = "";

    /// <summary>In the user's units. Every other length is in <see cref="Scales"/>.</summary>
    public double[] Design { get; set; } = [];

    public double[] Scales { get; set; } = [];

    public AxisRotation Rotation { get; set; }

    /// <summary>Rizk's ε.</summary>
    public double Perturbation { get; set; }

    public RotatedAxis[] Axes { get; set; } = [];

    /// <summary>The limits that bound at the last update.</summary>
    public WorkingSet? Binding { get; set; }

    /// <summary>The slopes of each row.</summary>
    public double[][] Jacobian { get; set; } = [];

    /// <summary>
    /// The directions of the perturbed solutions once some have been dropped; null while each variable has one.
    /// </summary>
    public double[][]? Probes { get; set; }

    /// <summary>The iterations in which the residual falls by a factor of e.</summary>
    public double TimeConstant { get; set; }

    /// <summary>By what factor swings of the design have made that longer than the solver has shown it to be.</summary>
    public double Slowed { get; set; } = 1;

    /// <summary>The largest residual since the solutions started, in tolerances.</summary>
    public double Peak { get; set; }

    /// <summary>The objective's slopes along the limits at the last updates, since an axis was turned down a valley.</summary>
    public List<double[]> RecentSlopes { get; set; } = [];

    /// <summary>The design at the last such turn.</summary>
    public double[]? TurnedAt { get; set; }

    /// <summary>The iteration at which the solutions in hand started; null until their opening is over.</summary>
    public long? StartedAt { get; set; }

    public long Iterations { get; set; }

    public int Updates { get; set; }

    public int Recoveries { get; set; }

    /// <summary>The share of the longest step that is allowed, after divergences.</summary>
    public double Caution { get; set; } = 1;

    /// <summary>The iterates since the solutions started. The saved format has its own name for them.</summary>
    [JsonPropertyName("Trail")]
    public List<MainIterate> RecentIterates { get; set; } = [];

    public List<MainIterate> History { get; set; } = [];

    /// <summary>Only in a file.</summary>
    public SavedLane[] Lanes { get; set; } = [];

    /// <summary>Between two designs, in scales.</summary>
    public double Distance(double[] from, double[] to) =>
        Vectors.Norm([.. from.Select((value, j) => (value - to[j]) / Scales[j])]);
}

/// <summary>One of Rizk's axes, and the last step along it.</summary>
/// <param name="Direction">One unit long.</param>
/// <param name="IsNormal">Whether it crosses the limits that bind, and so belongs to the chord step.</param>
/// <param name="Step">The length of the last step.</param>
/// <param name="Sign">Its sign; 0 if there was none.</param>
/// <param name="Streak">For how many updates that sign has held.</param>
/// <param name="LastStreak">The same for the sign before it, if that was a swing to be damped.</param>
internal sealed record RotatedAxis(double[] Direction, bool IsNormal, double Step, int Sign, int Streak, int LastStreak = 0);

/// <summary>The main solution after some iterations.</summary>
internal sealed record MainIterate(long Iteration, double Residual, double[] Design, double[] Values, double[] Columns);
