namespace Leeway.Tests.Layers;

public class LayerTests
{
    [Fact]
    public void The_folders_of_the_core_have_no_cycle_and_no_arrow_that_points_the_wrong_way()
    {
        var root = Repository.PathOf("src", "Leeway");
        var graph = new FolderGraph(
            from file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories)
            let path = Path.GetRelativePath(root, file).Replace('\\', '/')
            where path.Split('/')[0] is not ("bin" or "obj")
            select (path, File.ReadAllText(file)));

        Assert.Contains(("Search", "Optimality"), graph.Arrows);
        Assert.Empty(graph.Faults());
    }

    [Theory]
    [InlineData("Search", "Numerics", null)]
    [InlineData("Analysis", "Analysis/Box", null)]
    [InlineData("Numerics", "Search", "wrong way")]
    [InlineData("Methods/Sqp", "Results", "wrong way")]
    [InlineData("Helpers", "Numerics", "unknown layer")]
    public void A_use_is_judged_by_folder_even_within_one_namespace(string user, string used, string? fault)
    {
        var graph = new FolderGraph([($"{user}/A.cs", "class A { int F() => B.One; }"), ($"{used}/B.cs", "enum B { One }")]);

        Assert.Equal(fault is null ? [] : [$"{fault}: {user}/A.cs uses {used}/B.cs"], graph.Faults());
    }

    [Fact]
    public void A_cycle_among_subfolders_is_found()
    {
        var graph = new FolderGraph(
        [
            ("Analysis/A.cs", "class A { B b; }"),
            ("Analysis/Box/B.cs", "class B { C c; }"),
            ("Analysis/Ranges/C.cs", "class C { A a; }"),
            ("Analysis/Large/D.cs", "class D { A a; }"),
        ]);

        Assert.Equal(
            [
                "cycle: Analysis/A.cs uses Analysis/Box/B.cs",
                "cycle: Analysis/Box/B.cs uses Analysis/Ranges/C.cs",
                "cycle: Analysis/Ranges/C.cs uses Analysis/A.cs",
            ],
            graph.Faults());
    }
}
