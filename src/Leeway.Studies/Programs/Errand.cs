namespace Leeway.Studies.Programs;

/// <summary>All that is needed, besides the program, to run one evaluation somewhere else.</summary>
/// <param name="Folder">Where it runs.</param>
/// <param name="Arguments">The command after the program.</param>
/// <param name="Input">Its standard input.</param>
internal sealed record Errand(string Folder, IReadOnlyList<string> Arguments, byte[] Input);
