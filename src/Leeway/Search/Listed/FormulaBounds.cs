using Leeway.Formulas;
using Leeway.Numerics;

namespace Leeway.Search.Listed;

/// <summary>
/// What the form of the formulas shows with no evaluation: whether the problem is convex, and how low the objective can be in a
/// region. A model's outputs may be anything.
/// </summary>
internal sealed class FormulaBounds
{
    /// <summary>A row is surely broken only beyond its tolerance, and beyond this share of the size of its terms.</summary>
    private const double Margin = 1e-6;

    private readonly Tape tape;
    private readonly bool[] isEquality;
    private readonly double[] tolerances;
    private readonly Enclosure[] columns;
    private readonly Enclosure[] values;

    public FormulaBounds(ListedSpace space)
    {
        var (problem, inputs) = (space.Problem, space.InputsOf(space.Start, []));
        (tape, isEquality) = (((TapeFunction)problem.Responses).Tape, space.AtStart.IsEquality);
        (tolerances, values) = ([0, .. problem.Sides.Select(side => side.Tolerance ?? 0)], new Enclosure[tape.Nodes.Length]);
        columns = [.. Enumerable.Range(0, problem.ColumnCount).Select(column =>
            column >= inputs.Length ? Enclosure.Everything
            : space.Stated.Positions[column] is >= 0 and var j ? new(space.Stated.Lower[j], space.Stated.Upper[j])
            : new(inputs[column], inputs[column]))];
        if (space.AtStart.IsCheap)
        {
            Array.ForEach(space.Everything, Narrow);
            var (continuous, listed) =
                (space.Continuous.ToHashSet(), space.Variables.SelectMany(each => each.Columns).ToHashSet());
            FormOfCombinations = Convexity.Of(tape, isEquality, columns, continuous.Contains);
            Form = Convexity.Of(tape, isEquality, columns, column => continuous.Contains(column) || listed.Contains(column));
        }
    }

    /// <summary>The form of the problem with its listed variables relaxed.</summary>
    public ConvexForm Form { get; }

    /// <summary>The form in the continuous variables alone, whatever the combination.</summary>
    public ConvexForm FormOfCombinations { get; }

    /// <summary>How many operations one bound takes.</summary>
    public int Cost => tape.Nodes.Length;

    /// <summary>Sets one variable's part of the region.</summary>
    public void Narrow(Alternatives open)
    {
        var ranges = open.Ranges;
        for (var k = 0; k < ranges.Length; k++)
        {
            columns[open.Variable.Columns[k]] = ranges[k];
        }
    }

    /// <summary>The least that the objective can be in the region; infinite if no design in it meets the constraints.</summary>
    public double Least()
    {
        IntervalArithmetic.Run(tape, columns, values);
        for (var row = 1; row < tape.Roots.Length; row++)
        {
            var (value, node) = (values[tape.Roots[row]], tape.Nodes[tape.Roots[row]]);
            var size = node.Operation == Operation.Subtract ? values[node.B].Size.Low : 0;
            if (Math.Max(value.Low, isEquality[row] ? -value.High : 0) > Math.Max(tolerances[row], Margin * Math.Max(1, size)))
            {
                return double.PositiveInfinity;
            }
        }

        return values[tape.Roots[0]].Low;
    }
}
