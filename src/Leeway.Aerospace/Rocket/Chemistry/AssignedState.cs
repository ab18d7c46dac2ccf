namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>What an equilibrium must have, besides its elements and its pressure.</summary>
/// <param name="Value">H/R or S/R of a kilogram.</param>
/// <param name="IsEntropy">Which of the two.</param>
/// <param name="PressureSearch">With an entropy, what moves the pressure as the iteration goes; null to keep it.</param>
internal readonly record struct AssignedState(double Value, bool IsEntropy, IPressureSearch? PressureSearch = null);

/// <summary>The state that a Newton step is about to reach. The enthalpy is H/R of a kilogram.</summary>
internal readonly record struct PredictedState(
    double LogPressure, double Temperature, double GasMoles, double Enthalpy, double Gamma);

/// <summary>
/// Seeks a pressure within the steps that seek the composition, which takes a third as many as one search inside the other.
/// It is only a short cut: the caller checks where it leads.
/// </summary>
internal interface IPressureSearch
{
    /// <summary>The change of ln P that is wanted; NaN for none.</summary>
    double Shift(in PredictedState predicted);
}
