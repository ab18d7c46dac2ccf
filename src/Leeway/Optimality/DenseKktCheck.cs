using Leeway.Evaluation;
using Leeway.Evaluation.Differences;

namespace Leeway.Optimality;

/// <summary>The test of optimality for a problem small enough for dense algebra. It finds the multipliers itself.</summary>
internal static class DenseKktCheck
{
    public static Assessment Assess(Linearisation local, double[] tolerances, IReadOnlyList<Point> bundlePoints)
    {
        if (!local.Problem.HasObjective)
        {
            return new(null, null, new KktEstimate(local, tolerances).Describe(tolerances, accuracy: 0));
        }

        if (KinkTest.Of(local, bundlePoints, tolerances) is { } kink)
        {
            return Conclude(kink.Kkt, kink.Gap, kink.Better, tolerances);
        }

        var kkt = new KktEstimate(local, tolerances);
        var test = new OptimalityTest(kkt, tolerances);

        // Central differences are worth their cost when only the error of forward ones stands in the way.
        if (!local.Problem.HasExactDerivatives && test is { Better: null, Gap: { IsNegligible: false } gap }
            && gap.Gain <= gap.Threshold + gap.ErrorBound
            && local.Problem.Differentiate(local.Point, local.Scales, Effort.Careful) is { } central
            && !ReferenceEquals(central, local.Derivatives))
        {
            kkt = new(new(local.Problem, local.Point, central, local.Scales), tolerances);
            test = new(kkt, tolerances);
        }

        return Conclude(kkt, test.Gap, test.Better, tolerances);
    }

    private static Assessment Conclude(KktEstimate kkt, OptimalityGap? gap, Point? better, double[] tolerances) =>
        new(gap, better, better is null && gap is { IsNegligible: true } ? kkt.Describe(tolerances, gap.Threshold) : null);
}
