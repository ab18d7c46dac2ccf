using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>
/// The ideal gas at given element potentials and temperature. Each species has the partial pressure
/// exp(atoms · potentials - G/RT) bar, so neither the amounts of the elements nor the pressure enter here.
/// </summary>
internal sealed class GasPhase
{
    /// <summary>Rarer species are held at this logarithm, since arithmetic near underflow is slow.</summary>
    private const double LogRarest = -200;

    /// <summary>In one step a species may grow by this many factors of e, or more while it stays a trace.</summary>
    private const double MostGrowth = 2;

    /// <summary>No species has the atoms or the enthalpy to grow that much in a shorter step.</summary>
    private const double ShortStep = 0.01;

    private readonly ElementInventory inventory;
    private readonly ChargeBalance? charges;
    private readonly Vector<double>[] heatCapacity, logFractions, padding, scratch;

    /// <summary>The atoms of each element in each species, and then its H/RT.</summary>
    private readonly Vector<double>[][] columns;

    /// <summary>The elements, those in most species first.</summary>
    private readonly int[] byReach;

    public GasPhase(ElementInventory inventory)
    {
        (this.inventory, charges) = (inventory, ChargeBalance.Of(inventory.Gases));
        var table = inventory.Gases;
        (heatCapacity, logFractions, scratch) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        (Enthalpy, Entropy, Fractions) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        padding = table.NewColumn(-1e30);
        padding.Numbers()[..table.Products.Length].Clear();
        columns = [.. table.Atoms, Enthalpy];
        byReach = [.. Enumerable.Range(0, table.Atoms.Length)];
        Array.Sort(Array.ConvertAll(table.Holders, holders => -holders.Length), byReach);
        (Means, Covariance) = (new double[columns.Length], new double[columns.Length * columns.Length]);
    }

    public Vector<double>[] Enthalpy { get; }

    public Vector<double>[] Entropy { get; }

    /// <summary>Mole fractions within the gas.</summary>
    public Vector<double>[] Fractions { get; }

    /// <summary>The logarithm of the sum of the partial pressures, in bar.</summary>
    public double LogPressure { get; private set; }

    /// <summary>Cp/R of a mole, at fixed composition.</summary>
    public double HeatCapacity { get; private set; }

    /// <summary>A mole's atoms of each element, and then its H/RT: the slopes of <see cref="LogPressure"/>.</summary>
    public double[] Means { get; }

    /// <summary>The covariance of the same quantities over the species, by rows: the slopes of <see cref="Means"/>.</summary>
    public double[] Covariance { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] potentials, double temperature)
    {
        inventory.Gases.Evaluate(temperature, heatCapacity, Enthalpy, Entropy);
        Vector<double>[] logs = logFractions, fractions = Fractions, enthalpy = Enthalpy, entropy = Entropy;
        for (var k = 0; k < logs.Length; k++)
        {
            logs[k] = entropy[k] - enthalpy[k] + padding[k];
        }

        inventory.Gases.AddAtoms(logs, potentials);
        charges?.Neutralise(logs.Numbers());
        Vector<double> peaks = logs[0], sums = default, rarest = new(LogRarest);
        foreach (var log in logs)
        {
            peaks = Vector.MaxNative(peaks, log);
        }

        peaks = new(PaddedColumns.Largest(peaks));
        for (var k = 0; k < logs.Length; k++)
        {
            sums += fractions[k] = PaddedColumns.Exp(Vector.MaxNative(logs[k] - peaks, rarest));
        }

        LogPressure = peaks[0] + Math.Log(Vector.Sum(sums));
        Vector<double> share = new(1 / Vector.Sum(sums)), logTotal = new(LogPressure), heat = default, first = default, second =
            default;
        for (var k = 0; k < logs.Length; k++)
        {
            var (fraction, h) = (fractions[k] *= share, enthalpy[k]);
            logs[k] -= logTotal;
            (heat, first, second) = (heat + fraction * heatCapacity[k], first + fraction * h, second + fraction * h * h);
        }

        (HeatCapacity, Means[^1]) = (Vector.Sum(heat), Vector.Sum(first));
        Covariance[^1] = Vector.Sum(second) - Means[^1] * Means[^1];
        for (var rank = 0; rank < byReach.Length; rank++)
        {
            TakeMoments(rank);
        }

        charges?.Reduce(fractions.Numbers(), columns, Covariance);
    }

    /// <summary>How <see cref="LogPressure"/> changes with a step in the potentials and in ln T.</summary>
    public double Rise(ReadOnlySpan<double> step)
    {
        var rise = 0.0;
        for (var i = 0; i < Means.Length; i++)
        {
            rise += step[i] * Means[i];
        }

        return rise;
    }

    /// <summary>How the logarithm of each mole fraction changes with such a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Growth(ReadOnlySpan<double> step, Vector<double>[] growth)
    {
        Vector<double> heating = new(step[byReach.Length]), rise = new(Rise(step));
        for (var k = 0; k < growth.Length; k++)
        {
            growth[k] = heating * Enthalpy[k] - rise;
        }

        inventory.Gases.AddAtoms(growth, step[..byReach.Length]);
        charges?.AddGrowth(step, growth.Numbers());
    }

    /// <summary>The share of a step, at most 1, over which no species outgrows the linear model.</summary>
    /// <param name="step">In the potentials and in ln T.</param>
    /// <param name="error">The balances' relative error. A species that holds less of the elements than this is a trace.</param>
    /// <param name="gasMoles">The amount of gas.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SafeShare(ReadOnlySpan<double> step, double error, double gasMoles)
    {
        var length = 0.0;
        foreach (var change in step[..columns.Length])
        {
            length += Math.Abs(change);
        }

        if (length < ShortStep)
        {
            return 1;
        }

        Growth(step, scratch);
        Vector<double> excess = Vector<double>.One, trace = new(Math.Log(Math.Min(error, 1) / gasMoles)), growth =
            new(MostGrowth);
        for (var k = 0; k < scratch.Length; k++)
        {
            var ceiling = Vector.MinNative(inventory.LogMostGas[k] + trace, Vector<double>.Zero);
            excess = Vector.MaxNative(excess, scratch[k] / Vector.MaxNative(ceiling - logFractions[k], growth));
        }

        return 1 / PaddedColumns.Largest(excess);
    }

    /// <summary>The most that all potentials can rise together before some species exceeds what the elements can form.</summary>
    public double Headroom(double logPressure, double gasMoles)
    {
        var (least, shift) = (double.MaxValue, logPressure - LogPressure - Math.Log(gasMoles));
        Span<double> ones = stackalloc double[inventory.Elements.Length];
        ones.Fill(1);
        Array.Clear(scratch);
        inventory.Gases.AddAtoms(scratch, ones);
        ReadOnlySpan<double> most = inventory.LogMostGas.Numbers(), logs = logFractions.Numbers(), sizes = scratch.Numbers();
        for (var j = 0; j < inventory.Gases.Products.Length; j++)
        {
            least = Math.Min(least, (most[j] + shift - logs[j]) / sizes[j]);
        }

        return least;
    }

    /// <summary>
    /// One element's mean, and its covariance with the enthalpy and with the elements up to its rank. Only the species that
    /// hold it take part, and three sums share each pass over them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeMoments(int rank)
    {
        var element = byReach[rank];
        Vector<double>[] weighted = scratch, fractions = Fractions, atoms = columns[element], enthalpy = Enthalpy;
        var holders = inventory.Gases.Holders[element];
        Vector<double> a = default, b = default, c = default;
        foreach (var k in holders)
        {
            var weight = weighted[k] = fractions[k] * atoms[k];
            (a, b, c) = (a + weight, b + weight * atoms[k], c + weight * enthalpy[k]);
        }

        Means[element] = Vector.Sum(a);
        Covary(element, element, b);
        Covary(element, byReach.Length, c);
        for (var other = 0; other < rank; other += 3)
        {
            var (i, j, m) = (byReach[other], byReach[Math.Min(other + 1, rank)], byReach[Math.Min(other + 2, rank)]);
            Vector<double>[] x = columns[i], y = columns[j], z = columns[m];
            (a, b, c) = (default, default, default);
            foreach (var k in holders)
            {
                var weight = weighted[k];
                (a, b, c) = (a + weight * x[k], b + weight * y[k], c + weight * z[k]);
            }

            Covary(element, i, a);
            Covary(element, j, b);
            Covary(element, m, c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Covary(int i, int j, Vector<double> products) =>
        Covariance[i * Means.Length + j] = Covariance[j * Means.Length + i] = Vector.Sum(products) - Means[i] * Means[j];
}
