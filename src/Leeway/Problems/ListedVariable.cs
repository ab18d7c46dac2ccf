namespace Leeway.Problems;

/// <summary>
/// One decision among listed alternatives, as a search sees it. Each alternative has a position, and sets one variable, or
/// several if it is a row of a table.
/// </summary>
/// <param name="Name">As in results.</param>
/// <param name="Columns">The variables that it sets and that the objective or a constraint depends on.</param>
internal abstract record ListedVariable(string Name, int[] Columns)
{
    /// <summary>Whether it may be evaluated between the alternatives: no model reads it, or the user allows that.</summary>
    public bool IsRelaxable { get; init; }

    /// <summary>Whether it is listed only because a template prints it as a whole number.</summary>
    public bool IsImplied { get; init; }

    public abstract double First { get; }

    public abstract double Last { get; }

    public double Count => Last - First + 1;

    /// <summary>The value that an alternative gives to one of <see cref="Columns"/>.</summary>
    public abstract double Value(double position, int property);

    /// <summary>Writes an alternative into the variables.</summary>
    public abstract void Set(double position, double[] inputs);

    /// <summary>The alternative that is nearest to the variables.</summary>
    public abstract double NearestTo(double[] inputs);

    /// <summary>The alternatives next to one.</summary>
    public abstract IEnumerable<double> Neighbours(double position);
}

/// <summary>A variable with a list of numbers.</summary>
internal sealed record ListedNumber(string Name, int Column, ValueList Values) : ListedVariable(Name, [Column])
{
    public override double First => Values.First;

    public override double Last => Values.Last;

    public override double Value(double position, int property) => Values[position];

    public override void Set(double position, double[] inputs) => inputs[Column] = Values[position];

    public override double NearestTo(double[] inputs) => Math.Round(Values.PositionOf(inputs[Column])) + 0.0;

    public override IEnumerable<double> Neighbours(double position) =>
        new[] { position - 1, position + 1 }.Where(next => next >= First && next <= Last && next != position);
}

/// <summary>
/// The choice of a row. Rows have no order, so they are placed by their properties: each in its logarithm if it is positive,
/// and scaled to run from 0 to 1.
/// </summary>
internal sealed record ListedRow : ListedVariable
{
    private readonly double[][] values;

    public ListedRow(Choice choice, (DataColumn Column, Variable Variable)[] used)
        : base(choice.Name, [.. used.Select(property => property.Variable.Index)])
    {
        (Source, values) = (choice, [.. used.Select(property => property.Column.Numbers)]);
        var axes = values.Select((_, property) => AxisOf(property)).ToArray();
        Places = [.. Enumerable.Range(0, choice.RowNames.Length)
            .Select(row => axes.Select((axis, property) => axis(values[property][row])).ToArray())];
    }

    public Choice Source { get; }

    /// <summary>For each row, its scaled properties.</summary>
    public double[][] Places { get; }

    public override double First => 0;

    public override double Last => Places.Length - 1;

    public override double Value(double position, int property) => values[property][(int)position];

    public override void Set(double position, double[] inputs)
    {
        foreach (var (column, variable) in Source.Properties)
        {
            inputs[variable.Index] = column.Numbers[(int)position];
        }
    }

    public override double NearestTo(double[] inputs) =>
        Nearest(inputs, Enumerable.Range(0, Places.Length).Prepend(Source.RowAt(variable => inputs[variable.Index])));

    /// <summary>The first of some rows that is nearest to the variables.</summary>
    public int Nearest(double[] inputs, IEnumerable<int> rows)
    {
        double[] place = [.. Columns.Select((column, property) => AxisOf(property)(inputs[column]))];
        return rows.MinBy(row => Distance(Places[row], place));
    }

    /// <summary>The other rows, nearest first.</summary>
    public IEnumerable<double> ByDistance(double position) => Enumerable.Range(0, Places.Length).Where(row => row != position)
        .OrderBy(row => Distance(Places[row], Places[(int)position])).Select(row => (double)row);

    /// <summary>For each property, the nearest row that has less of it and the nearest with more; then the nearest few.</summary>
    public override IEnumerable<double> Neighbours(double position)
    {
        var others = ByDistance(position).ToList();
        var sides = from property in Enumerable.Range(0, Columns.Length)
                    from sign in (int[])[-1, 1]
                    from row in others.Where(row => sign * (Value(row, property) - Value(position, property)) > 0).Take(1)
                    select row;
        return sides.Union(others.Take(2 * (Columns.Length + 1)));
    }

    private static double Distance(double[] first, double[] second) => first.Zip(second, (a, b) => (a - b) * (a - b)).Sum();

    private Func<double, double> AxisOf(int property)
    {
        var (least, most) = (values[property].Min(), values[property].Max());
        return least > 0
            ? value => Math.Log(value / least) / Math.Log(most / least)
            : value => (value - least) / (most - least);
    }
}
