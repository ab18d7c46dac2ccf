namespace Leeway.Cli.Commands;

/// <summary>What the process tells the script that ran it.</summary>
internal static class ExitStatus
{
    public const int Success = 0;

    /// <summary>The result is printed, but is no usable design.</summary>
    public const int NoDesign = 1;

    public const int BadInput = 2;

    /// <summary>128 plus the number of SIGINT, as shells report it.</summary>
    public const int Interrupted = 130;
}
