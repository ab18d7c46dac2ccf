using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The leeway beyond each variable's own range.</summary>
internal static class LeewaySections
{
    public static void Write(Screen screen, Problem problem, Result result) => RidgesSection.Write(screen, problem, result);
}
