namespace Leeway.Evaluation.Differences;

/// <summary>How much to spend on derivatives that come from differences.</summary>
internal enum Effort
{
    /// <summary>One evaluation for each input.</summary>
    Quick,

    /// <summary>Two for each input, for a much smaller error.</summary>
    Careful,

    /// <summary>The same with shorter steps, for a model that bends more sharply than its scales suggest.</summary>
    Close,
}
