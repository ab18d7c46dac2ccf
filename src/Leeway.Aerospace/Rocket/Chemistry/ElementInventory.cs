using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>What a kilogram of propellant holds: how much of each element, and the products that these can form.</summary>
internal sealed class ElementInventory
{
    /// <summary>For each element, minus the logarithm of its atoms in each gas.</summary>
    private readonly Vector<double>[][] scarcity;

    private readonly Vector<double>[] mostCondensed;

    public ElementInventory(ThermoData data, string[] elements, bool hasIons = false)
    {
        var (gases, condensed) = (new List<Product>(), new List<Species>());
        foreach (var species in data.Species)
        {
            if (species.CanFormFrom(elements, hasIons))
            {
                if (species.IsGas)
                {
                    gases.Add(new(species, species.Fits.ToArray()));
                }
                else
                {
                    condensed.Add(species);
                }
            }
        }

        // Charges of one sign alone could not cancel.
        if (!(gases.Exists(gas => gas.Charge > 0) && gases.Exists(gas => gas.Charge < 0)))
        {
            gases.RemoveAll(gas => gas.Charge != 0);
        }

        (Elements, Amounts) = (elements, new double[elements.Length]);
        (Gases, Condensed) = (new([.. gases], elements), new(Product.PhasesOf(condensed), elements));
        (LogMostGas, MostOfPhase) = (Gases.NewColumn(), new double[1 + Condensed.Products.Length]);
        (mostCondensed, scarcity) = (Condensed.NewColumn(), new Vector<double>[elements.Length][]);
        for (var i = 0; i < elements.Length; i++)
        {
            scarcity[i] = [.. Gases.Atoms[i]];
            foreach (ref var count in scarcity[i].Numbers())
            {
                count = -Math.Log(count);
            }
        }
    }

    public string[] Elements { get; }

    public ProductTable Gases { get; }

    public ProductTable Condensed { get; }

    /// <summary>The kilomoles of each element, all above 0. Call <see cref="Measure"/> after changing them.</summary>
    public double[] Amounts { get; }

    /// <summary>The kilomoles of all atoms.</summary>
    public double Total => MostOfPhase[0];

    /// <summary>The logarithm of the most of each gas that the elements could form.</summary>
    public Vector<double>[] LogMostGas { get; }

    /// <summary>The most of each phase that the elements could form. The gas is phase 0.</summary>
    public double[] MostOfPhase { get; }

    /// <summary>An element that no gas contains, if there is one.</summary>
    public string? Stranded =>
        Array.FindIndex(Gases.Holders, holders => holders.Length == 0) is >= 0 and var i ? Elements[i] : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure()
    {
        var most = LogMostGas;
        most.Numbers().Fill(double.MaxValue);
        mostCondensed.Numbers().Fill(double.MaxValue);
        MostOfPhase[0] = 0;
        for (var i = 0; i < Amounts.Length; i++)
        {
            MostOfPhase[0] += Amounts[i];
            Vector<double> amount = new(Amounts[i]), log = new(Math.Log(Amounts[i]));
            var (logs, atoms) = (scarcity[i], Condensed.Atoms[i]);
            foreach (var k in Gases.Holders[i])
            {
                most[k] = Vector.MinNative(most[k], log + logs[k]);
            }

            foreach (var k in Condensed.Holders[i])
            {
                mostCondensed[k] = Vector.MinNative(mostCondensed[k], amount / atoms[k]);
            }
        }

        mostCondensed.Numbers()[..Condensed.Products.Length].CopyTo(MostOfPhase.AsSpan(1));
    }
}
