namespace Leeway.Cli.Commands;

/// <summary>An option's value is wrong.</summary>
internal sealed class UsageException(string option, string cause) : Exception($"{option}: {cause}");
