using Leeway.Problems;

namespace Leeway;

/// <summary>
/// A row of a table that the optimiser chooses, such as a section or a material. Made by <see cref="Problem.Choice"/>. Each
/// column of numbers is a variable, named as in <c>tube.area</c>, and they all take their values from the one row.
/// </summary>
public sealed class Choice
{
    internal Choice(string name, (string Name, DataTable Data) table, string[] rowNames, int start,
        (DataColumn, Variable)[] properties)
    {
        (Name, (TableName, Table), RowNames, Start, Properties) = (name, table, rowNames, start, properties);
        Array.ForEach(Properties, property => property.Variable.SetBy = this);
    }

    /// <summary>Its name in <c>Result.Choices</c>, with its path and index if it has them.</summary>
    public string Name { get; }

    internal string TableName { get; }

    internal DataTable Table { get; }

    internal string[] RowNames { get; }

    /// <summary>The row at which the search begins, from 0.</summary>
    internal int Start { get; }

    /// <summary>The columns that have a number in every row.</summary>
    internal (DataColumn Column, Variable Variable)[] Properties { get; }

    /// <summary>The variable that holds a column's value in the chosen row.</summary>
    /// <exception cref="KeyNotFoundException">The table has no such column of numbers.</exception>
    public Variable this[string column] =>
        (Table.Find(column) is [var found] ? VariableOf(found) : null)
        ?? throw new KeyNotFoundException($"The table of '{Name}' has no column of numbers named '{column}'.");

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal Variable? VariableOf(DataColumn column) =>
        Array.Find(Properties, property => ReferenceEquals(property.Column, column)).Variable;

    /// <summary>The row whose numbers the variables have. Of rows with the same numbers, the start or else the first.</summary>
    internal int RowAt(Func<Variable, double> value) => Enumerable.Range(0, RowNames.Length).Prepend(Start)
        .MaxBy(row => Properties.Count(property => property.Column.Numbers[row] == value(property.Variable)));
}
