using Leeway.Aerospace.Frames;
using Leeway.Problems;
using Leeway.Studies.BuiltIns;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;

namespace Leeway.Cli.BuiltIns;

/// <summary>Offers <see cref="PlaneFrame"/> to studies. Each number that is given as a formula becomes an input.</summary>
internal sealed class FrameBuiltIn : BuiltIn
{
    public override string Name => "frame";

    public override string Summary => "The displacements and forces of a linear plane frame, with exact derivatives.";

    public override IReadOnlyList<Quantity> Settings =>
    [
        new("nodes", "", "by name: x, y, and a support: clamped, pinned, or a list from x, y and rotation"),
        new("members", "", "by name: from, to, area, inertia, and optionally modulus and hinges: from, to or both"),
        new("cases", "", "by name, then by node or member: fx and fy, and on a node a moment"),
    ];

    public override IReadOnlyList<Quantity> Inputs =>
    [
        new("modulus", "force/length2", "of every member that has none of its own: one number, or an array of them"),
        new("area", "length2", "in the same way"),
        new("inertia", "length4", "in the same way"),
    ];

    public override IReadOnlyList<Quantity> Outputs =>
    [
        new("volume", "length3", "of all the members"),
        new("MEMBER.length", "length", "from node to node"),
        new("CASE.NODE.dx", "length", "movement to the right"),
        new("CASE.NODE.dy", "length", "movement upwards"),
        new("CASE.NODE.rotation", "rad", "anticlockwise"),
        new("CASE.NODE.reaction_x", "force", "of the support, where it holds x"),
        new("CASE.NODE.reaction_y", "force", "of the support, where it holds y"),
        new("CASE.NODE.reaction_moment", "force length", "of the support, where it holds the rotation"),
        .. AtEnds("axial", "force", "tension"),
        .. AtEnds("shear", "force", "the moment's slope along the member"),
        .. AtEnds("moment", "force length", "sagging moment"),
        new("CASE.MEMBER.moment_middle", "force length", "sagging moment, half way along"),
    ];

    private static Vocabulary<Restraints> Supports =>
        new("support", (Restraints.Clamped, "clamped"), (Restraints.Pinned, "pinned"));

    private static Vocabulary<Restraints> Axes =>
        new("movement", (Restraints.X, "x"), (Restraints.Y, "y"), (Restraints.Rotation, "rotation"));

    private static Vocabulary<Hinges> Ends => new("end", (Hinges.From, "from"), (Hinges.To, "to"), (Hinges.Both, "both"));

    public override Model Create(Entry entry, Dictionary<string, Entry> formulas)
    {
        var common = formulas.ToDictionary();
        formulas.Clear();
        var nodes = Named(entry.Required("nodes", "{ A = { x = 0, y = 0, support = \"clamped\" } }"))
            .Select(node => ReadNode(node, formulas)).ToList();
        var nodeNames = nodes.Select(node => node.Name).ToHashSet();
        var members = Named(entry.Required("members", "{ post = { from = \"A\", to = \"B\", area = 1, inertia = 1 } }"))
            .Select(member => ReadMember(member, nodeNames, common, formulas)).ToList();
        var places = nodeNames.Concat(members.Select(member => member.Name)).ToHashSet();
        var loads = Named(entry.Required("cases", "{ wind = { B = { fx = 1000 } } }"))
            .SelectMany(stated =>
                stated.AsTable().Entries is { Count: > 0 } all ? all : throw stated.Fault($"{stated.Name} has no load"))
            .Select(load => ReadLoad(load, nodeNames, places, formulas)).ToList();
        try
        {
            return new PlaneFrame(nodes, members, loads, formulas.Keys);
        }
        catch (ArgumentException fault)
        {
            throw entry.KeyFault($"in {entry.Name}, {fault.Message}");
        }
    }

    private static IEnumerable<Quantity> AtEnds(string name, string unit, string meaning) =>
    [
        new($"CASE.MEMBER.{name}_from", unit, $"{meaning}, at the first node"),
        new($"CASE.MEMBER.{name}_to", unit, "the same at the second"),
    ];

    /// <summary>The keys become parts of the outputs' names, so a formula must be able to spell them.</summary>
    private static IEnumerable<Entry> Named(Entry section) => section.AsTable().Entries.Select(entry =>
        entry.Key is [var first, ..] && Names.CanStart(first) && entry.Key.All(Names.CanContinue)
            ? entry
            : throw entry.KeyFault(
                $"{Excerpt.Quote(entry.Key)} cannot be a name: use letters, digits and _, and no digit first"));

    private static FrameNode ReadNode(Entry node, Dictionary<string, Entry> formulas)
    {
        var support = node.AsTable("x", "y", "support")["support"] switch
        {
            null => Restraints.None,
            { Value: List<Entry> axes } => axes.Aggregate(Restraints.None, (held, axis) => held | axis.AsChoice(Axes)),
            var word => word.AsChoice(Supports),
        };
        double Read(string key) => Number(node.Required(key, "0"), $"{node.Key}.{key}", formulas);
        return new(node.Key, Read("x"), Read("y"), support);
    }

    private static FrameMember ReadMember(
        Entry member, HashSet<string> nodes, Dictionary<string, Entry> common, Dictionary<string, Entry> formulas)
    {
        var table = member.AsTable("from", "to", "modulus", "area", "inertia", "hinges");
        var hinges = table["hinges"]?.AsChoice(Ends) ?? Hinges.None;
        double Read(string key)
        {
            var number = table[key] ?? common.GetValueOrDefault(key) ?? member.Required(key, "1");
            var isArray = table[key] is null && number.Value is Table or List<Entry>;
            return isArray || number.Value is string ? Input(number, $"{member.Key}.{key}", formulas) : number.AsPositive();
        }

        string End(string key) => member.Required(key, "\"A\"") is var end && nodes.Contains(end.AsText())
            ? end.AsText()
            : throw end.Fault($"there is no node {Excerpt.Quote(end.AsText())}{Choices.Hint(end.AsText(), [.. nodes])}");
        var isBar = hinges == Hinges.Both && table["inertia"] is null && !common.ContainsKey("inertia");
        return new(
            member.Key, End("from"), End("to"), Read("modulus"), Read("area"), isBar ? 0 : Read("inertia"), hinges);
    }

    private static FrameLoad ReadLoad(
        Entry load, HashSet<string> nodes, HashSet<string> places, Dictionary<string, Entry> formulas)
    {
        if (!places.Contains(load.Key))
        {
            throw load.KeyFault($"there is no node or member {Excerpt.Quote(load.Key)}{Choices.Hint(load.Key, [.. places])}");
        }

        var name = load.Parent!.Key;
        var table = nodes.Contains(load.Key) ? load.AsTable("fx", "fy", "moment") : load.AsTable("fx", "fy");
        double Read(string key) => table[key] is { } number ? Number(number, $"{name}.{load.Key}.{key}", formulas) : 0;
        return new(name, load.Key, Read("fx"), Read("fy"), Read("moment"));
    }

    private static double Number(Entry number, string input, Dictionary<string, Entry> formulas) =>
        number.Value is string ? Input(number, input, formulas) : number.AsNumber();

    /// <summary>A formula's value comes with each design, so 0 only keeps its place.</summary>
    private static double Input(Entry formula, string input, Dictionary<string, Entry> formulas)
    {
        formulas[input] = formula;
        return 0;
    }
}
