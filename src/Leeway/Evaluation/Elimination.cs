using Leeway.Numerics;

namespace Leeway.Evaluation;

/// <summary>
/// The sums and the equality rules of mixtures, solved for some of the fractions (eq. 8 to 11 of the mixture report).
/// The other variables are then independent, and the dependent fractions are the balance that keeps the rules.
/// </summary>
internal sealed class Elimination
{
    /// <summary>A share this small is what rounding leaves of 0.</summary>
    private const double Rounding = 1e-13;

    /// <param name="domain">The rules.</param>
    /// <param name="size">How many variables are free.</param>
    /// <param name="fitness">How well a fraction would serve as a balance. The fittest that can are taken.</param>
    public Elimination(Domain domain, int size, Func<int, double> fitness)
    {
        var equalities = domain.Rules.Where(rule => rule.IsEquality).ToList();
        double[] Column(int j) => [.. equalities.Select(rule => rule.Normal[j])];
        int[] candidates = [.. domain.Members.OrderByDescending(fitness)];
        var basis = new RowSpace(Matrix.FromRows(Array.ConvertAll(candidates, Column), equalities.Count));
        Dependent = [.. basis.Independent.Select(k => candidates[k]).Order()];
        Independent = [.. Enumerable.Range(0, size).Except(Dependent)];
        Moves = new(Independent.Length, size);
        foreach (var (k, j) in Independent.Index())
        {
            foreach (var (candidate, share) in candidates.Zip(basis.Weights(Column(j))))
            {
                Moves[k, candidate] = Math.Abs(share) > Rounding ? -share : 0;
            }

            Moves[k, j] = 1;
        }
    }

    public int[] Independent { get; }

    public int[] Dependent { get; }

    /// <summary>For each independent variable, the change of the design when it rises by 1.</summary>
    public Matrix Moves { get; }

    /// <summary>The balance is the fractions that are furthest from their bounds.</summary>
    public static Elimination At(NumericProblem problem, Domain domain, double[] design) =>
        new(domain, problem.Size, j => Clearance(problem, design, j));

    public static double Clearance(NumericProblem problem, double[] design, int variable) =>
        Math.Min(design[variable] - problem.Lower[variable], problem.Upper[variable] - design[variable]);
}
