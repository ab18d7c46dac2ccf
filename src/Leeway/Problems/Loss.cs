namespace Leeway;

/// <summary>How much worse than the optimum an acceptable design may be.</summary>
public sealed record Loss
{
    private Loss(double amount, bool isPercent)
    {
        if (!double.IsFinite(amount) || amount <= 0)
        {
            throw new ArgumentOutOfRangeException(nameof(amount), amount, "A loss must be a number above 0.");
        }

        (Amount, IsPercent) = (amount, isPercent);
    }

    /// <summary>The percentage, or the amount in the objective's units.</summary>
    public double Amount { get; }

    /// <summary>Whether <see cref="Amount"/> is a percentage of the best objective's size.</summary>
    public bool IsPercent { get; }

    /// <summary>A percentage of the best objective's size.</summary>
    public static Loss Percent(double amount) => new(amount, isPercent: true);

    /// <summary>An amount in the objective's units.</summary>
    public static Loss Absolute(double amount) => new(amount, isPercent: false);
}
