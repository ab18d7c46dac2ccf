using CsCheck;
using Leeway.Problems;

namespace Leeway.Tests.Problems;

public class RobustResidualTests
{
    [Fact]
    public void Its_square_is_the_loss_and_its_derivatives_match_differences() =>
        Gen.Select(Gen.Enum<RobustLoss>(), Gen.Int[-40, 30], Gen.Bool.Select(isUp => isUp ? 1 : -1)).ForAll(
            200, (loss, power, sign) =>
            {
                var residual = sign * Math.Pow(10, (power + 0.5) / 10);
                var (step, square) = (1e-4 * Math.Abs(residual), residual * residual);
                var (here, ahead, behind) = (At(residual), At(residual + step), At(residual - step));

                var known = loss == RobustLoss.Cauchy ? Math.Log(1 + square)
                    : loss == RobustLoss.Huber && square > 1 ? (2 * Math.Abs(residual)) - 1
                    : square;
                Assert.Equal(1, sign * here.Value / Math.Sqrt(known), 1e-7);
                Assert.Equal((ahead.Value - behind.Value) / (2 * step), here.Slope, 1e-7);
                Assert.Equal((ahead.Slope - behind.Slope) / (2 * step), here.Curvature, 1e-7);

                RobustResidual At(double value) => RobustResidual.Of(loss, value);
            });
}
