namespace Leeway.Aerospace.Rocket.Transport;

/// <summary>
/// The heat that reactions carry in a gas in equilibrium, by Butler and Brokaw's equations. CEA writes them for a chosen set of
/// reactions. Here the unknowns are the species' fluxes, each over the root of its mole fraction, projected so that no element
/// or charge flows. That is the same system, needs no choice, and stays well scaled with species that are only traces.
/// </summary>
internal sealed class Reactions
{
    /// <summary>An element's vector that keeps less than this share of its length is a combination of the others.</summary>
    private const double Dependence = 1e-9;

    private readonly Component[] gases;
    private readonly double[] roots;

    /// <summary>An orthonormal basis of the fluxes that move an element or a charge.</summary>
    private readonly List<double[]> forbidden = [];

    public Reactions(Component[] gases)
    {
        (this.gases, roots) = (gases, Array.ConvertAll(gases, gas => Math.Sqrt(gas.Fraction)));
        foreach (var element in gases.SelectMany(gas => gas.Atoms).Select(atoms => atoms.Element).Distinct())
        {
            double[] flux =
                [.. gases.Select((gas, k) => roots[k] * (Array.Find(gas.Atoms, atoms => atoms.Element == element)?.Count ?? 0))];
            var before = Math.Sqrt(Dot(flux, flux));

            // A second pass removes what rounding left of the first.
            Project(flux);
            Project(flux);
            if (Math.Sqrt(Dot(flux, flux)) is var length && length > Dependence * before)
            {
                forbidden.Add(Array.ConvertAll(flux, part => part / length));
            }
        }
    }

    /// <summary>
    /// With RT / (P D) as each pair's resistance, the reactions' conductivity over R. With 1, their heat capacity over R.
    /// </summary>
    public double Heat(Func<int, int, double> resistance)
    {
        var matrix = Projected(Friction(resistance));
        double[] heats = [.. gases.Select((gas, k) => roots[k] * gas.Enthalpy)];
        Project(heats);

        // Cholesky's factor L replaces the lower triangle, and L⁻¹ h the heats. The answer is the square of that.
        for (var i = 0; i < heats.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i][j] - Dot(matrix[i].AsSpan(0, j), matrix[j]);
                matrix[i][j] = j < i ? rest / matrix[j][j] : Math.Sqrt(rest);
            }

            heats[i] = (heats[i] - Dot(matrix[i].AsSpan(0, i), heats)) / matrix[i][i];
        }

        return Dot(heats, heats);
    }

    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var sum = 0.0;
        for (var k = 0; k < left.Length; k++)
        {
            sum += left[k] * right[k];
        }

        return sum;
    }

    /// <summary>The matrix of the Stefan-Maxwell equations.</summary>
    private double[][] Friction(Func<int, int, double> resistance)
    {
        var matrix = Array.ConvertAll(gases, _ => new double[gases.Length]);
        for (var i = 0; i < gases.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var pair = resistance(i, j);
                matrix[i][j] = matrix[j][i] = -pair * roots[i] * roots[j];
                matrix[i][i] += pair * gases[j].Fraction;
                matrix[j][j] += pair * gases[i].Fraction;
            }
        }

        return matrix;
    }

    /// <summary>Projects a symmetric matrix from both sides. A stiffness on the forbidden fluxes keeps it regular.</summary>
    private double[][] Projected(double[][] matrix)
    {
        var stiffness = matrix.Select((row, i) => row[i]).Max() is > 0 and var largest ? largest : 1;
        Array.ForEach(matrix, Project);
        double[][] both = [.. matrix.Select((_, i) => Array.ConvertAll(matrix, row => row[i]))];
        foreach (var (i, row) in both.Index())
        {
            Project(row);
            forbidden.ForEach(flux => Add(row, stiffness * flux[i], flux));
        }

        return both;
    }

    private void Project(double[] vector) => forbidden.ForEach(flux => Add(vector, -Dot(vector, flux), flux));

    private static void Add(double[] sum, double multiple, double[] vector)
    {
        for (var k = 0; k < sum.Length; k++)
        {
            sum[k] += multiple * vector[k];
        }
    }
}
