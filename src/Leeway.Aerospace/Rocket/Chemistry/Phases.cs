using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>The gas, as phase 0, and every condensed phase, seen alike: each has an amount, contents and an affinity.</summary>
internal sealed class Phases
{
    private readonly Charge charge;
    private readonly Vector<double>[] heatCapacity, enthalpy, entropy;
    private readonly double[] contents;

    public Phases(Charge charge)
    {
        (this.charge, Gas, Width) = (charge, new(charge), charge.Elements.Length + 1);
        var (table, count) = (charge.Condensed, charge.MostOfPhase.Length);
        (heatCapacity, enthalpy, entropy) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        (Amounts, Affinities, IsBarred, contents) = (new double[count], new double[count], new bool[count], new double[count * Width]);
        for (var phase = 1; phase < count; phase++)
        {
            for (var i = 0; i < Width - 1; i++)
            {
                contents[phase * Width + i] = table.Atoms[i].Numbers()[phase - 1];
            }
        }
    }

    public GasPhase Gas { get; }

    /// <summary>One more than the number of elements.</summary>
    public int Width { get; }

    /// <summary>The phases that are present.</summary>
    public List<int> Present { get; } = [];

    /// <summary>In kmol/kg; 0 for a phase that is absent.</summary>
    public double[] Amounts { get; }

    /// <summary>The fall in G/RT as a mole of each phase forms. At equilibrium it is 0 if present, and below if not.</summary>
    public double[] Affinities { get; }

    /// <summary>Which phases may not form.</summary>
    public bool[] IsBarred { get; }

    /// <summary>A mole's atoms of each element, and then its H/RT: the slopes of its affinity.</summary>
    public ReadOnlySpan<double> Contents(int phase) => new(contents, phase * Width, Width);

    public Product Product(int phase) => charge.Condensed.Products[phase - 1];

    /// <summary>Cp/R of a mole.</summary>
    public double HeatCapacity(int phase) => phase == 0 ? Gas.HeatCapacity : heatCapacity.Numbers()[phase - 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double[] potentials, double temperature)
    {
        Gas.Evaluate(potentials, temperature);
        Gas.Means.CopyTo(contents, 0);
        charge.Condensed.Evaluate(temperature, heatCapacity, enthalpy, entropy);
        ReadOnlySpan<double> h = enthalpy.Numbers(), s = entropy.Numbers();
        for (var phase = 1; phase < Amounts.Length; phase++)
        {
            contents[(phase + 1) * Width - 1] = h[phase - 1];
            Affinities[phase] = s[phase - 1] - h[phase - 1] + Change(phase, potentials);
        }
    }

    /// <summary>The change of a phase's affinity with a step in the potentials and, if the step has it, in ln T.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(int phase, ReadOnlySpan<double> step)
    {
        var slopes = new ReadOnlySpan<double>(contents, phase * Width, step.Length);
        var sum = 0.0;
        for (var i = 0; i < step.Length; i++)
        {
            sum += slopes[i] * step[i];
        }

        return sum;
    }

    /// <summary>The total over the phases of one element or, after the last, of H/RT.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Total(int row)
    {
        var sum = 0.0;
        foreach (var phase in Present)
        {
            sum += Amounts[phase] * contents[phase * Width + row];
        }

        return sum;
    }

    public void Remove(int phase)
    {
        Present.Remove(phase);
        Amounts[phase] = 0;
    }
}
