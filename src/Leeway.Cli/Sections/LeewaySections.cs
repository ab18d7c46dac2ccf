using Leeway.Cli.Terminal;

namespace Leeway.Cli.Sections;

/// <summary>The leeway beyond each variable's own range.</summary>
internal static class LeewaySections
{
    public static void Write(Screen screen, Problem problem, Result result)
    {
        ReadjustedSection.Write(screen, problem, result);
        BoxSection.Write(screen, problem, result);
        TighteningSection.Write(screen, result);
        RidgesSection.Write(screen, problem, result);
        SensitivitySection.Write(screen, problem, result);
        DepthSection.Write(screen, result);
    }
}
