namespace Leeway.Cli.Sweep;

/// <summary>A number that points have, by the name that tables give it. It is NaN at a point that lacks it.</summary>
internal sealed record Column(string Name, ColumnKind Kind, Func<SweepPoint, double> Read)
{
    /// <summary>A search leaves about this share of noise in a value that does not really move.</summary>
    private const double Unmoved = 1e-6;

    /// <summary>The objective, if there is one, then variables that are not swept, outputs, constraints and prices.</summary>
    public static IEnumerable<Column> All(SweepResult sweep)
    {
        // A swept size gives points different names.
        IEnumerable<Column> Each<T>(
            ColumnKind kind, Func<Evaluated, IReadOnlyDictionary<string, T>> part, Func<T, double?> read) =>
            sweep.Points.SelectMany(point => part(point.Design).Keys).Distinct().Select(name => new Column(
                name, kind, point => (part(point.Design).TryGetValue(name, out var item) ? read(item) : null) ?? double.NaN));
        var objective = new Column("objective", ColumnKind.Objective, point => point.Design.Objective ?? double.NaN);
        return
        [
            .. sweep.Problem.Objective is null ? [] : (Column[])[objective],
            .. Each(ColumnKind.Variable, design => design.Variables, value => value)
                .Where(column => sweep.Grid.Axes.All(axis => axis.Name != column.Name)),
            .. Each(ColumnKind.Output, design => design.Outputs, value => value),
            .. Each(ColumnKind.Constraint, design => design.Constraints, constraint => constraint.Value),
            .. sweep.Optimises ? Each(ColumnKind.Price, design => design.Constraints, constraint => constraint.Price) : [],
        ];
    }

    /// <summary>What is worth the room on a screen or a page: the objective, and the variables and outputs that move.</summary>
    public static IEnumerable<Column> Telling(SweepResult sweep) => All(sweep).Where(column =>
        column.Kind == ColumnKind.Objective || (column.Kind is ColumnKind.Variable or ColumnKind.Output && column.Moves(sweep)));

    /// <summary>A lone value counts as moving, since nothing shows that it would not.</summary>
    public bool Moves(SweepResult sweep)
    {
        var values = sweep.Points.Where(sweep.IsOnCurve).Select(Read).Where(double.IsFinite).ToList();
        return values.Count == 1 || (values.Count > 1 && values.Max() - values.Min() > Unmoved * values.Max(Math.Abs));
    }
}

internal enum ColumnKind
{
    Objective,
    Variable,
    Output,
    Constraint,
    Price,
}
