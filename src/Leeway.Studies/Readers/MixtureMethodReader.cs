using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Studies.Readers;

/// <summary>Reads <c>[solve.mixture]</c>.</summary>
internal static class MixtureMethodReader
{
    private static Vocabulary<MixtureProcedure> Procedures => new(
        "procedure", (MixtureProcedure.Improved, "improved"), (MixtureProcedure.T, "t"), (MixtureProcedure.Gradient, "gradient"));

    public static MixtureProcedure Read(Entry? section) =>
        section?.AsTable("procedure")["procedure"]?.AsChoice(Procedures) ?? MixtureProcedure.Improved;
}
