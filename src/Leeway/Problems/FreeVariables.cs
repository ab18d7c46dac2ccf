using Leeway.Numerics;

namespace Leeway.Problems;

/// <summary>Which of a compiled problem's inputs are free to move, how far, and where the others are held.</summary>
internal sealed class FreeVariables
{
    /// <summary>An infinite slope is replaced by the slope this share of a scale away, which is steep but usable.</summary>
    private const double Nudge = 1e-12;

    private readonly double[] held;

    /// <param name="inputs">A value for every variable and parameter.</param>
    /// <param name="columns">The free ones, ascending.</param>
    /// <param name="lower">The lower bound of each free one.</param>
    /// <param name="upper">The upper bound of each free one.</param>
    public FreeVariables(double[] inputs, int[] columns, double[] lower, double[] upper)
    {
        (held, Columns, Lower, Upper) = (inputs, columns, lower, upper);
        Positions = new int[inputs.Length];
        Array.Fill(Positions, -1);
        for (var j = 0; j < columns.Length; j++)
        {
            Positions[columns[j]] = j;
        }
    }

    public int[] Columns { get; }

    /// <summary>For each variable and parameter, its index among the free ones, or -1.</summary>
    public int[] Positions { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Every variable and parameter at the start.</summary>
    public double[] Stated => held;

    public double[] Start => Array.ConvertAll(Columns, column => held[column]);

    /// <summary>The problem as stated: every variable whose bounds differ is free.</summary>
    public static FreeVariables Of(CompiledProblem problem)
    {
        var variables = problem.Variables;
        int[] free = [.. Enumerable.Range(0, variables.Count).Where(j => variables[j].Min < variables[j].Max)];
        return new(
            problem.Start
                ?? [.. variables.Select(variable => variable.Start), .. problem.Parameters.Select(parameter => parameter.Value)],
            free,
            Array.ConvertAll(free, j => variables[j].Min),
            Array.ConvertAll(free, j => variables[j].Max));
    }

    /// <summary>The free variables that are elements of one array, or copies from alike subsystems, in groups.</summary>
    public List<int[]> Families(IReadOnlyList<Variable> variables)
    {
        var (groups, stem, kin) = (new Dictionary<string, List<int>>(), "[", new List<int>());
        for (var j = 0; j < Columns.Length && Columns[j] < variables.Count; j++)
        {
            var name = variables[Columns[j]].Name;
            if (name.LastIndexOf('[') is >= 0 and var open)
            {
                // Most are the next element of the same array.
                if (name[^1] != ']' || !name.AsSpan(0, open).SequenceEqual(stem))
                {
                    var key = Names.WithoutIndices(name);
                    (stem, kin) = (name[^1] == ']' ? name[..open] : "[", groups.GetValueOrDefault(key) ?? (groups[key] = []));
                }

                kin.Add(j);
            }
        }

        return [.. groups.Values.Select(group => group.ToArray())];
    }

    /// <summary>All the variables and parameters, given the free ones.</summary>
    public double[] Inputs(double[] design)
    {
        var inputs = (double[])held.Clone();
        for (var j = 0; j < design.Length; j++)
        {
            inputs[Columns[j]] = design[j];
        }

        return inputs;
    }

    /// <summary>How many times a change can be added to a design before it leaves the bounds.</summary>
    public double Room(double[] design, double[] change)
    {
        var room = double.PositiveInfinity;
        for (var j = 0; j < design.Length; j++)
        {
            room = change[j] == 0 ? room : Math.Min(room, ((change[j] > 0 ? Upper[j] : Lower[j]) - design[j]) / change[j]);
        }

        return Math.Max(0, room);
    }

    /// <summary>
    /// The slopes of formulas by every column, all finite. Where one is infinite or
    /// undefined, as for a root at 0, it is taken from just inside the bounds, and those free variables are named.
    /// </summary>
    public (SparseMatrix Jacobian, double[] Rounding, int[] Steep) SlopesOf(
        IRowFunction formulas, double[] columns, double[] scales)
    {
        var pattern = formulas.JacobianSparsity;
        var (entries, rounding) = (new double[pattern.Columns.Length], new double[formulas.Rows]);
        formulas.Jacobian(columns, entries, rounding);
        int[] steep = [];
        if (!Vectors.AreFinite(entries))
        {
            steep = [.. pattern.Columns
                .Where((column, k) => !double.IsFinite(entries[k]) && column < Positions.Length && Positions[column] >= 0)
                .Select(column => Positions[column]).Distinct()];
            foreach (var sign in steep.Length > 0 ? (ReadOnlySpan<int>)[1, -1] : [])
            {
                var nearby = new double[entries.Length];
                formulas.Jacobian(Nudged(columns, scales, steep, sign), nearby, rounding);
                for (var k = 0; k < entries.Length; k++)
                {
                    entries[k] = double.IsFinite(entries[k]) ? entries[k] : nearby[k];
                }
            }

            entries = Array.ConvertAll(entries, entry => double.IsFinite(entry) ? entry : 0);
        }

        foreach (ref var error in rounding.AsSpan())
        {
            error = double.IsFinite(error) ? error : 0;
        }

        return (new(columns.Length, pattern.RowStarts, pattern.Columns, entries), rounding, steep);
    }

    private double[] Nudged(double[] columns, double[] scales, int[] variables, int sign)
    {
        var nudged = (double[])columns.Clone();
        foreach (var j in variables)
        {
            var (value, step) = (columns[Columns[j]], sign * Nudge * Math.Max(scales[j], Math.Abs(columns[Columns[j]])));
            nudged[Columns[j]] = value + step >= Lower[j] && value + step <= Upper[j] ? value + step : value - step;
        }

        return nudged;
    }
}
