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

    private readonly Charge charge;
    private readonly Vector<double>[] heatCapacity, logFractions, padding, scratch;

    /// <summary>The atoms of each element in each species, and then its H/RT.</summary>
    private readonly Vector<double>[][] columns;

    public GasPhase(Charge charge)
    {
        this.charge = charge;
        var table = charge.Gases;
        (heatCapacity, logFractions, scratch) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        (Enthalpy, Entropy, Fractions) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        padding = table.NewColumn(-1e30);
        padding.Numbers()[..table.Products.Length].Clear();
        columns = [.. table.Atoms, Enthalpy];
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
        charge.Gases.Evaluate(temperature, heatCapacity, Enthalpy, Entropy);
        Vector<double>[] logs = logFractions, fractions = Fractions;
        for (var k = 0; k < logs.Length; k++)
        {
            logs[k] = Entropy[k] - Enthalpy[k] + padding[k];
        }

        for (var i = 0; i < potentials.Length; i++)
        {
            Lanes.Add(logs, potentials[i], columns[i]);
        }

        Vector<double> peaks = logs[0], sums = default, rarest = new(LogRarest);
        foreach (var log in logs)
        {
            peaks = Vector.MaxNative(peaks, log);
        }

        peaks = new(Lanes.Largest(peaks));
        for (var k = 0; k < logs.Length; k++)
        {
            sums += fractions[k] = Vector.Exp(Vector.MaxNative(logs[k] - peaks, rarest));
        }

        LogPressure = peaks[0] + Math.Log(Vector.Sum(sums));
        Vector<double> share = new(1 / Vector.Sum(sums)), logTotal = new(LogPressure);
        for (var k = 0; k < logs.Length; k++)
        {
            fractions[k] *= share;
            logs[k] -= logTotal;
        }

        HeatCapacity = Lanes.Dot(fractions, heatCapacity);
        TakeMoments();
    }

    /// <summary>How the logarithm of each mole fraction changes with a step in the potentials and in ln T.</summary>
    public void Growth(ReadOnlySpan<double> step, Vector<double>[] growth)
    {
        var mean = 0.0;
        for (var i = 0; i < columns.Length; i++)
        {
            mean += step[i] * Means[i];
        }

        growth.Numbers().Fill(-mean);
        for (var i = 0; i < columns.Length; i++)
        {
            Lanes.Add(growth, step[i], columns[i]);
        }
    }

    /// <summary>The share of a step, at most 1, over which no species outgrows the linear model.</summary>
    /// <param name="step">In the potentials and in ln T.</param>
    /// <param name="logTrace">Added to the logarithm of the most that can form, it gives the mole fraction of a trace.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double SafeShare(ReadOnlySpan<double> step, double logTrace)
    {
        Growth(step, scratch);
        Vector<double> excess = Vector<double>.One, trace = new(logTrace), growth = new(MostGrowth);
        for (var k = 0; k < scratch.Length; k++)
        {
            var ceiling = Vector.MinNative(charge.LogMostGas[k] + trace, Vector<double>.Zero);
            excess = Vector.MaxNative(excess, scratch[k] / Vector.MaxNative(ceiling - logFractions[k], growth));
        }

        return 1 / Lanes.Largest(excess);
    }

    /// <summary>The most that all potentials can rise together before some species exceeds what the elements can form.</summary>
    public double Headroom(double logPressure, double gasMoles)
    {
        var (least, shift) = (double.MaxValue, logPressure - LogPressure - Math.Log(gasMoles));
        Array.Clear(scratch);
        foreach (var atoms in charge.Gases.Atoms)
        {
            Lanes.Add(scratch, 1, atoms);
        }

        ReadOnlySpan<double> most = charge.LogMostGas.Numbers(), logs = logFractions.Numbers(), sizes = scratch.Numbers();
        for (var j = 0; j < charge.Gases.Products.Length; j++)
        {
            least = Math.Min(least, (most[j] + shift - logs[j]) / sizes[j]);
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeMoments()
    {
        Vector<double>[] weighted = scratch, fractions = Fractions;
        for (var i = 0; i < columns.Length; i++)
        {
            var (column, sums) = (columns[i], Vector<double>.Zero);
            for (var k = 0; k < weighted.Length; k++)
            {
                sums += weighted[k] = fractions[k] * column[k];
            }

            Means[i] = Vector.Sum(sums);
            for (var m = 0; m <= i; m++)
            {
                Covariance[i * columns.Length + m] = Covariance[m * columns.Length + i] =
                    Lanes.Dot(weighted, columns[m]) - Means[i] * Means[m];
            }
        }
    }
}
