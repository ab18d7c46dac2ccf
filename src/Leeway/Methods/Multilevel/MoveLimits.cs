namespace Leeway.Methods.Multilevel;

/// <summary>
/// How far parents may move the variables that their children read, so that the representations still hold. One share serves
/// them all. It grows while the children bear out what their representations predicted, and shrinks when they do not.
/// </summary>
internal sealed class MoveLimits
{
    /// <summary>At this share a variable may fall to 0.4 of itself, or rise to 2.5 times.</summary>
    public const double Widest = 0.6;

    /// <summary>Below this share a step is lost in rounding or in the error of differences.</summary>
    private const double Narrowest = 1e-8;

    /// <summary>The shares of the predicted reduction below which a cycle was poor, and above which it was good.</summary>
    private const double Poor = 0.1, Good = 0.6;

    /// <summary>
    /// After a poor cycle the limits stay below this share of what failed, until this many in a row were not. Otherwise
    /// overshooting and recovering could take turns for ever.
    /// </summary>
    private const double Wary = 0.7, Forgetting = 3;

    /// <summary>A scale falls with its variable to this share of the first: less far for one that may have to cross 0.</summary>
    private const double LeastScale = 0.002, LeastSignedScale = 0.3, LeastUnboundedScale = 0.03;

    private readonly Variable[] variables;
    private readonly double[] floors;
    private double ceiling = Widest;
    private int soundCycles;

    public MoveLimits(Variable[] variables, double[] start, double share)
    {
        (this.variables, Share) = (variables, share);
        floors = [.. variables.Select((variable, j) => variable switch
        {
            { Min: > 0 } or { Max: < 0 } => LeastScale * Math.Abs(start[j]),
            _ when Math.Abs(start[j]) < 1e-9 =>
                LeastSignedScale * (double.IsFinite(variable.Max - variable.Min) ? variable.Max - variable.Min : 1),
            { Min: 0 } or { Min: double.NegativeInfinity } => LeastUnboundedScale * Math.Abs(start[j]),
            _ => LeastSignedScale * Math.Abs(start[j]),
        })];
    }

    public double Share { get; private set; }

    public bool IsSpent => Share < Narrowest;

    public double Scale(int variable, double value) =>
        Math.Min(Math.Max(Math.Abs(value), floors[variable]), variables[variable].Max - variables[variable].Min);

    /// <summary>
    /// A node's values as they stand, with limits around them and around those at which each child was last optimised.
    /// </summary>
    public Neighbourhood Around(Node node, double[] design, Representation[] children)
    {
        int[] all = [.. node.Own, .. node.Given];
        var (values, scales) = (Array.ConvertAll(all, j => design[j]), Array.ConvertAll(all, j => Scale(j, design[j])));
        var box =
            new OwnBounds(Array.ConvertAll(node.Own, j => variables[j].Min), Array.ConvertAll(node.Own, j => variables[j].Max));
        foreach (var child in children.Select(child => child.Around))
        {
            foreach (var (j, centre) in child.Node.Places.Zip(child.Given).Where(entry => entry.First < node.Own.Length))
            {
                // Rising by 1 / (1 - share) undoes falling by the share.
                var (towards, away) = (Share * scales[j], Share / (1 - Share) * scales[j]);
                box.Lower[j] = Math.Max(box.Lower[j], Math.Min(values[j], centre - (centre > 0 ? towards : away)));
                box.Upper[j] = Math.Min(box.Upper[j], Math.Max(values[j], centre + (centre < 0 ? towards : away)));
            }
        }

        return new(node, values, scales, box);
    }

    /// <param name="ratio">The share of the predicted reduction that came true.</param>
    /// <param name="length">The longest move of the cycle, in scales.</param>
    public void Adapt(double ratio, double length)
    {
        soundCycles = ratio < Poor ? 0 : soundCycles + 1;
        ceiling = ratio < Poor ? Wary * Share : soundCycles >= Forgetting ? Math.Min(Widest, 2 * ceiling) : ceiling;
        Share = ratio < Poor ? Math.Clamp(length / 2, Share / 4, Share / 2)
            : ratio > Good && length > Share / 2 ? Math.Min(ceiling, 2 * Share)
            : Share;
    }
}
