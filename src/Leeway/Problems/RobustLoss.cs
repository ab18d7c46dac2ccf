namespace Leeway;

/// <summary>How a fit counts a residual that is far larger than the others.</summary>
public enum RobustLoss
{
    /// <summary>By its square, as in plain least squares.</summary>
    None,

    /// <summary>By its size, beyond 1.345 standard deviations. An outlier still pulls, but no harder for being further.</summary>
    Huber,

    /// <summary>By its logarithm, beyond 2.385 standard deviations. A gross outlier hardly pulls at all.</summary>
    Cauchy,
}
