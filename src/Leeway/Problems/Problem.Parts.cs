using Leeway.Problems;

namespace Leeway;

// The statements that make several things at once: arrays and subsystems. Those that read formulas are in Arrays.
public sealed partial class Problem
{
    /// <summary>Adds variables named <c>name[1]</c>, <c>name[2]</c> and so on, one for each start.</summary>
    /// <param name="name">Letters, digits and _, not beginning with a digit.</param>
    /// <param name="starts">Where the search begins.</param>
    /// <param name="min">The lower bound of each.</param>
    /// <param name="max">The upper bound of each.</param>
    /// <param name="unit">A label shown beside the values.</param>
    /// <param name="enabled">False holds them all at their starts.</param>
    /// <returns>The elements. The list counts from 0, as C# does, and formulas from 1.</returns>
    public IReadOnlyList<Variable> VariableArray(
        string name, IReadOnlyList<double> starts, double min = double.NegativeInfinity, double max = double.PositiveInfinity,
        string? unit = null, bool enabled = true)
    {
        ArgumentNullException.ThrowIfNull(starts);
        return AddVariables(name, starts.Count, (i, _) => (starts[i - 1], min, max), unit, enabled);
    }

    /// <summary>Adds constants named <c>name[1]</c>, <c>name[2]</c> and so on.</summary>
    /// <returns>The elements. The list counts from 0, as C# does, and formulas from 1.</returns>
    public IReadOnlyList<Parameter> ParameterArray(string name, IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return AddParameters(name, Checks.Size(values.Count, 1, Part.At("parameters", name)), values);
    }

    /// <summary>
    /// Adds a subsystem, which takes the same statements as a problem, except for an objective. Its formulas see its own names
    /// and then its ancestors'. Other formulas, and results, know its names by their paths, such as <c>wing.spar.depth</c>.
    /// </summary>
    /// <param name="name">No model or other subsystem beside it may have the same.</param>
    /// <param name="method">The method for this subsystem, where it is optimised on its own.</param>
    public Problem Subsystem(string name, string? method = null) => AddSubsystems(name, null, method)[0];

    internal Problem[] AddSubsystems(string name, Each? each, string? method) =>
        Array.ConvertAll(Part.Divide(name, each, method), part => new Problem(part));

    /// <summary>Adds one variable if the size is null. <paramref name="state"/> is given each index and full name.</summary>
    internal Variable[] AddVariables(
        string name, int? size, Func<int, string, (double Start, double Min, double Max)> state, string? unit, bool enabled)
    {
        ArgumentNullException.ThrowIfNull(name);
        var each = size is { } count ? Each.Element(Checks.Size(count, 1, Part.At("variables", name, "size"))) : null;
        Whole.CheckRoom(size ?? 1, Part.At("variables", name));
        var (added, path) = (new Variable[size ?? 1], Part.Prefix + name);
        for (var k = 0; k < added.Length; k++)
        {
            var element = Each.Name(path, each, k);
            var (start, min, max) = state(k + 1, element);
            added[k] = new Variable(element, start, min, max, unit, Part, Whole.Variables.Count + k);
            if (!enabled)
            {
                added[k].Confine(added[k].Start, added[k].Start, start);
            }
        }

        Part.Claim(name, "variables", new Member(MemberKind.Variable, Whole.Variables.Count, size));
        Part.Variables.AddRange(added);
        Whole.Variables.AddRange(added);
        return added;
    }

    private Parameter[] AddParameters(string name, int? size, IReadOnlyList<double> values)
    {
        var (place, each) = (Part.At("parameters", name), size is { } count ? Each.Element(count) : null);
        var added = new Parameter[values.Count];
        for (var k = 0; k < added.Length; k++)
        {
            Checks.Finite(values[k], place, "a parameter");
            added[k] = new Parameter(Each.Name(Part.Prefix + name, each, k), values[k]) { Index = Whole.Parameters.Count + k };
        }

        Part.Claim(name, "parameters", new Member(MemberKind.Parameter, Whole.Parameters.Count, size));
        Part.Parameters.AddRange(added);
        Whole.Parameters.AddRange(added);
        return added;
    }
}
