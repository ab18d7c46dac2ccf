using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>The gas, as phase 0, and every condensed phase, seen alike: each has an amount, contents and an affinity.</summary>
internal sealed class Phases
{
    private readonly ElementInventory inventory;
    private readonly Vector<double>[] heatCapacity, enthalpy, entropy, affinities, scratch;

    /// <summary>Minus infinity for the padding and for a phase that may not form; otherwise 0.</summary>
    private readonly Vector<double>[] bars;

    private readonly double[] contents;
    private double gasAffinity;

    public Phases(ElementInventory inventory)
    {
        (this.inventory, Gas, Width) = (inventory, new(inventory), inventory.Elements.Length + 1);
        var (table, count) = (inventory.Condensed, inventory.MostOfPhase.Length);
        (heatCapacity, enthalpy, entropy) = (table.NewColumn(), table.NewColumn(), table.NewColumn());
        (affinities, scratch, bars) = (table.NewColumn(), table.NewColumn(), table.NewColumn(double.NegativeInfinity));
        (Amounts, contents) = (new double[count], new double[count * Width]);
        for (var phase = 1; phase < count; phase++)
        {
            for (var i = 0; i < Width - 1; i++)
            {
                contents[phase * Width + i] = table.Atoms[i].Numbers()[phase - 1];
            }
        }

        AllowAll();
    }

    public GasPhase Gas { get; }

    /// <summary>One more than the number of elements.</summary>
    public int Width { get; }

    /// <summary>The phases that are present.</summary>
    public List<int> Present { get; } = [];

    /// <summary>In kmol/kg; 0 for a phase that is absent.</summary>
    public double[] Amounts { get; }

    /// <summary>A hash of the set of phases that are present.</summary>
    public ulong Signature
    {
        get
        {
            var sum = 0UL;
            foreach (var phase in Present)
            {
                var scattered = (ulong)(phase + 1) * 0x9E3779B97F4A7C15;
                sum += (scattered ^ (scattered >> 29)) * scattered;
            }

            return sum;
        }
    }

    /// <summary>The fall in G/RT as a mole of a phase forms. At equilibrium it is 0 if present, and below if not.</summary>
    public double Affinity(int phase) => phase == 0 ? gasAffinity : affinities.Numbers()[phase - 1];

    /// <summary>A mole's atoms of each element, and then its H/RT: the slopes of its affinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Contents(int phase)
    {
        if (phase == 0)
        {
            return Gas.Means;
        }

        contents[(phase + 1) * Width - 1] = enthalpy.Numbers()[phase - 1];
        return new(contents, phase * Width, Width);
    }

    public Product Product(int phase) => inventory.Condensed.Products[phase - 1];

    /// <summary>Cp/R of a mole.</summary>
    public double HeatCapacity(int phase) => phase == 0 ? Gas.HeatCapacity : heatCapacity.Numbers()[phase - 1];

    public void Evaluate(double[] potentials, double temperature)
    {
        Gas.Evaluate(potentials, temperature);
        if (affinities.Length > 0)
        {
            inventory.Condensed.Evaluate(temperature, heatCapacity, enthalpy, entropy);
            for (var k = 0; k < affinities.Length; k++)
            {
                affinities[k] = entropy[k] - enthalpy[k];
            }

            inventory.Condensed.AddAtoms(affinities, potentials);
        }
    }

    /// <summary>Sets the pressure that the gas's partial pressures must add up to.</summary>
    public void Press(double logPressure) => gasAffinity = Gas.LogPressure - logPressure;

    /// <summary>What the phases lack of each element's amount, and then of H/RT.</summary>
    public void Shortfalls(ReadOnlySpan<double> targets, Span<double> shortfalls)
    {
        targets.CopyTo(shortfalls);
        foreach (var phase in Present)
        {
            var amount = Amounts[phase];
            var each = Contents(phase);
            for (var i = 0; i < each.Length; i++)
            {
                shortfalls[i] -= amount * each[i];
            }
        }
    }

    /// <summary>H/RT of all the phases.</summary>
    public double TotalEnthalpy()
    {
        var sum = 0.0;
        foreach (var phase in Present)
        {
            sum += Amounts[phase] * Contents(phase)[^1];
        }

        return sum;
    }

    /// <summary>Cp/R of the condensed phases and of this much gas. An amount that a long step overshot is cut back.</summary>
    public double TotalHeatCapacity(double gasMoles)
    {
        var sum = gasMoles * Gas.HeatCapacity;
        foreach (var phase in Present)
        {
            sum += phase == 0 ? 0 : Math.Min(Amounts[phase], inventory.MostOfPhase[phase]) * HeatCapacity(phase);
        }

        return sum;
    }

    /// <summary>How far the affinities are from those of an equilibrium.</summary>
    public double Unrest()
    {
        var largest = new Vector<double>(Math.Max(gasAffinity, 0));
        for (var k = 0; k < affinities.Length; k++)
        {
            largest = Vector.MaxNative(largest, affinities[k] + bars[k]);
        }

        var unrest = PaddedColumns.Largest(largest);
        foreach (var phase in Present)
        {
            unrest = Math.Max(unrest, Amounts[phase] > 0 ? -Affinity(phase) : 0);
        }

        return unrest;
    }

    /// <summary>The absent phase whose affinity a step would raise furthest above the least given, or -1.</summary>
    public int Keenest(ReadOnlySpan<double> step, double least)
    {
        for (var k = 0; k < scratch.Length; k++)
        {
            scratch[k] = affinities[k] + bars[k] + step[Width - 1] * enthalpy[k];
        }

        inventory.Condensed.AddAtoms(scratch, step[..(Width - 1)]);
        var keenest = -1;
        var after = scratch.Numbers();
        for (var phase = 0; phase < Amounts.Length; phase++)
        {
            var affinity = phase == 0 ? gasAffinity + Gas.Rise(step) : after[phase - 1];
            if (affinity > least && !Present.Contains(phase))
            {
                (keenest, least) = (phase, affinity);
            }
        }

        return keenest;
    }

    /// <summary>Goes a share of the way to other amounts of the phases.</summary>
    public void MoveTowards(double[] amounts, double share)
    {
        Present.Clear();
        for (var phase = 0; phase < Amounts.Length; phase++)
        {
            if ((Amounts[phase] += share * (amounts[phase] - Amounts[phase])) > 0)
            {
                Present.Add(phase);
            }
        }
    }

    public void Remove(int phase)
    {
        Present.Remove(phase);
        Amounts[phase] = 0;
    }

    /// <summary>Keeps a condensed phase out until <see cref="AllowAll"/>.</summary>
    public void Bar(int phase)
    {
        Remove(phase);
        bars.Numbers()[phase - 1] = double.NegativeInfinity;
    }

    public void AllowAll() => bars.Numbers()[..(Amounts.Length - 1)].Clear();
}
