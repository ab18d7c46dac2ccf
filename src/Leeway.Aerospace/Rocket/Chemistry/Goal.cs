namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>What an equilibrium must have, besides its elements and its pressure.</summary>
/// <param name="Value">H/R or S/R of a kilogram.</param>
/// <param name="IsEntropy">Which of the two.</param>
/// <param name="Steering">With an entropy, what moves the pressure as the iteration goes; null to keep it.</param>
internal readonly record struct Goal(double Value, bool IsEntropy, ISteering? Steering = null);

/// <summary>The state that a Newton step is about to reach. The enthalpy is H/R of a kilogram.</summary>
internal readonly record struct Outlook(double LogPressure, double Temperature, double GasMoles, double Enthalpy, double Gamma);

/// <summary>
/// Seeks a pressure within the steps that seek the composition, which takes a third as many as one search inside the other.
/// It is only a short cut: the caller checks where it leads.
/// </summary>
internal interface ISteering
{
    /// <summary>The change of ln P that is wanted; NaN for none.</summary>
    double Shift(in Outlook outlook);
}
