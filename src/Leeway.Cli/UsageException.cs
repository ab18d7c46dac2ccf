namespace Leeway.Cli;

/// <summary>The command cannot work as it was called: an option's value is wrong, or its output has nowhere to go.</summary>
internal sealed class UsageException(string subject, string cause) : Exception($"{subject}: {cause}");
