using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Leeway.Tests.Layers;

/// <summary>
/// Which folders use which. It is read from the compiler's symbols, since the public types of all folders share one namespace.
/// </summary>
internal sealed class FolderGraph
{
    /// <summary>Each may use only those before it. The last is the project's root.</summary>
    private static readonly string[] Layers =
    [
        "Numerics", "Problems", "Formulas", "Evaluation", "Optimality", "Methods", "Search", "Analysis", "Results", "Pictures",
        "",
    ];

    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Threading; global using System.Threading.Tasks;
        """;

    /// <summary>One example of each use of a folder by another.</summary>
    private readonly Dictionary<(string From, string To), string> uses = [];

    /// <param name="files">Each file's path from the project's root, with forward slashes, and its text.</param>
    public FolderGraph(IEnumerable<(string Path, string Text)> files)
    {
        var trees = files.Select(file => CSharpSyntaxTree.ParseText(file.Text, path: file.Path)).ToList();
        var framework = Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System*.dll");
        var compilation = CSharpCompilation.Create(
            "Core",
            [.. trees, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            framework.Select(file => MetadataReference.CreateFromFile(file)));
        foreach (var tree in trees)
        {
            var model = compilation.GetSemanticModel(tree);
            foreach (var name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>().Where(name => !name.IsVar))
            {
                Add(tree, model.GetSymbolInfo(name).Symbol);
            }
        }
    }

    public IEnumerable<(string From, string To)> Arrows => uses.Keys;

    /// <summary>Each use that involves an unknown layer, points to a later layer, or is part of a cycle within a layer.</summary>
    public IEnumerable<string> Faults() =>
        from use in uses
        let ranks = (From: Rank(use.Key.From), To: Rank(use.Key.To))
        let fault = ranks.From < 0 || ranks.To < 0 ? "unknown layer"
            : ranks.To > ranks.From ? "wrong way"
            : ranks.To == ranks.From && Reaches(use.Key.To, use.Key.From, []) ? "cycle"
            : null
        where fault is not null
        select $"{fault}: {use.Value}";

    private static string FolderOf(SyntaxTree tree) => tree.FilePath[..Math.Max(0, tree.FilePath.LastIndexOf('/'))];

    private static int Rank(string folder) => Array.IndexOf(Layers, folder.Split('/')[0]);

    private void Add(SyntaxTree user, ISymbol? symbol)
    {
        var homes =
            symbol is null or INamespaceSymbol ? [] : symbol.DeclaringSyntaxReferences.Select(part => part.SyntaxTree).ToList();
        if (homes is [var home, ..] && !homes.Exists(part => FolderOf(part) == FolderOf(user)))
        {
            uses.TryAdd((FolderOf(user), FolderOf(home)), $"{user.FilePath} uses {home.FilePath}");
        }
    }

    private bool Reaches(string from, string to, HashSet<string> seen) =>
        from == to || (seen.Add(from) && Arrows.Any(arrow => arrow.From == from && Reaches(arrow.To, to, seen)));
}
