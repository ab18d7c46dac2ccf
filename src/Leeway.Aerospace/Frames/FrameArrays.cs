namespace Leeway.Aerospace.Frames;

/// <summary>Gathers the numbers that every member has, or every node, into arrays.</summary>
internal static class FrameArrays
{
    private static readonly string[] OfMembers = ["modulus", "area", "inertia", "length"];

    /// <summary>An array is named as its elements are, without the member or node: "wind.dx" for "wind.B.dx".</summary>
    public static Dictionary<string, IReadOnlyList<string>> Of(Topology frame, IReadOnlyList<string> outputs)
    {
        string[] members = [.. frame.Members.Select(member => member.Name)], nodes = [.. frame.Nodes.Select(node => node.Name)];
        var (known, paths) = (outputs.ToHashSet(), outputs.Select(output => output.Split('.')).ToList());
        var arrays = OfMembers.ToDictionary(
            quantity => quantity, IReadOnlyList<string> (quantity) => [.. members.Select(member => $"{member}.{quantity}")]);
        foreach (var places in new[] { members, nodes }.Where(places => places.Length > 0))
        {
            foreach (var steps in paths.Where(steps => steps.Length == 3 && steps[1] == places[0]))
            {
                string[] elements = [.. places.Select(place => $"{steps[0]}.{place}.{steps[2]}")];
                if (elements.All(known.Contains))
                {
                    arrays[$"{steps[0]}.{steps[2]}"] = elements;
                }
            }
        }

        return arrays;
    }
}
