namespace Leeway.Benchmarks;

/// <summary>One measurement, with its peers. Every class that implements this is found and listed.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Measures, and writes a Markdown table. A peer that is not installed is named and left out.</summary>
    void Run(TextWriter output);
}
