namespace Leeway.Analysis.Ranges;

/// <summary>The active constraints, and the way back onto them.</summary>
internal interface ISurface
{
    /// <summary>The active rows.</summary>
    int[] Rows { get; }

    /// <summary>The length of each active row's gradient.</summary>
    double[] Lengths { get; }

    /// <summary>The positions in <see cref="Rows"/> of those that a move back is to meet.</summary>
    IReadOnlyList<int> Independent { get; }

    /// <summary>The shortest move that goes the given distance across each of those.</summary>
    double[] Across(double[] distances);
}
