using System.Numerics;
using System.Runtime.CompilerServices;

namespace Leeway.Aerospace.Rocket.Chemistry;

/// <summary>Formulas and coefficients of several products, laid out so that all are evaluated together.</summary>
internal sealed class ProductTable
{
    private const int Coefficients = 9;

    /// <summary>The temperatures at which some product changes its fit.</summary>
    private readonly double[] joints;

    /// <summary>The coefficients between each two joints, gathered when first needed.</summary>
    private readonly Vector<double>[]?[] bands;

    public ProductTable(Product[] products, string[] elements)
    {
        Products = products = Grouped(products, elements);
        Atoms = Array.ConvertAll(elements, _ => NewColumn());
        var ends = new List<double>();
        for (var j = 0; j < products.Length; j++)
        {
            foreach (var part in products[j].Atoms)
            {
                if (Array.IndexOf(elements, part.Element) is >= 0 and var i)
                {
                    Atoms[i].Numbers()[j] = part.Count;
                }
            }

            for (var k = -1; k < products[j].Fits.Length; k++)
            {
                var end = k < 0 ? products[j].Low : products[j].Fits[k].High;
                if (ends.BinarySearch(end) is < 0 and var place)
                {
                    ends.Insert(~place, end);
                }
            }
        }

        Holders = Array.ConvertAll(Atoms, Occupied);
        joints = [.. ends];
        bands = new Vector<double>[joints.Length + 1][];
    }

    public Product[] Products { get; }

    /// <summary>For each element, its atoms in each product. An ion's electrons are not among them.</summary>
    public Vector<double>[][] Atoms { get; }

    /// <summary>For each element, the vectors of its column that are not all 0.</summary>
    public int[][] Holders { get; }

    public Vector<double>[] NewColumn(double fill = 0) => PaddedColumns.Column(Products.Length, fill);

    /// <summary>Cp/R, H/RT and S/R of every product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double t, Vector<double>[] heatCapacity, Vector<double>[] enthalpy, Vector<double>[] entropy)
    {
        var band = 0;
        while (band < joints.Length && t > joints[band])
        {
            band++;
        }

        var table = bands[band] ??= Gather(band);
        Vector<double> log = new(Math.Log(t)), inverse = new(1 / t), t1 = new(t), t2 = t1 * t1;
        Vector<double> half = new(1.0 / 2), third = new(1.0 / 3), quarter = new(1.0 / 4), fifth = new(1.0 / 5);
        for (var k = 0; k < enthalpy.Length; k++)
        {
            var a = new ReadOnlySpan<Vector<double>>(table, Coefficients * k, Coefficients);
            Vector<double> c1 = a[0] * inverse * inverse, c2 = a[1] * inverse, c4 = a[3] * t1;
            Vector<double> c5 = a[4] * t2, c6 = a[5] * t2 * t1, c7 = a[6] * t2 * t2;
            heatCapacity[k] = c1 + c2 + a[2] + c4 + c5 + c6 + c7;
            enthalpy[k] = c2 * log - c1 + a[2] + c4 * half + c5 * third + c6 * quarter + c7 * fifth + a[7] * inverse;
            entropy[k] = a[2] * log - c1 * half - c2 + c4 + c5 * half + c6 * third + c7 * quarter + a[8];
        }
    }

    /// <summary>Adds to each product's entry the sum of a value for each of its atoms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAtoms(Vector<double>[] sums, ReadOnlySpan<double> values)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var (value, atoms) = (new Vector<double>(values[i]), Atoms[i]);
            foreach (var k in Holders[i])
            {
                sums[k] = Vector.MultiplyAddEstimate(value, atoms[k], sums[k]);
            }
        }
    }

    /// <summary>Products of the same elements are put side by side, so that most vectors lack most elements.</summary>
    private static Product[] Grouped(Product[] products, string[] elements)
    {
        var keys = new long[products.Length];
        for (var j = 0; j < keys.Length; j++)
        {
            keys[j] = j;
            foreach (var part in products[j].Atoms)
            {
                keys[j] |= Array.IndexOf(elements, part.Element) is >= 0 and var i ? 1L << (32 + i) : 0;
            }
        }

        Array.Sort(keys);
        var grouped = new Product[keys.Length];
        for (var j = 0; j < keys.Length; j++)
        {
            grouped[j] = products[(int)keys[j]];
        }

        return grouped;
    }

    private static int[] Occupied(Vector<double>[] column)
    {
        var occupied = new List<int>();
        for (var k = 0; k < column.Length; k++)
        {
            if (column[k] != Vector<double>.Zero)
            {
                occupied.Add(k);
            }
        }

        return [.. occupied];
    }

    private Vector<double>[] Gather(int band)
    {
        var t = joints.Length == 0 ? 1
            : band == joints.Length ? 2 * joints[^1]
            : ((band == 0 ? 0 : joints[band - 1]) + joints[band]) / 2;
        var table = new Vector<double>[Coefficients * NewColumn().Length];
        var width = Vector<double>.Count;
        var numbers = table.Numbers();
        for (var j = 0; j < Products.Length; j++)
        {
            var fit = Products[j].FitAt(t);
            ReadOnlySpan<double> coefficients = [fit.A1, fit.A2, fit.A3, fit.A4, fit.A5, fit.A6, fit.A7, fit.B1, fit.B2];
            for (var c = 0; c < Coefficients; c++)
            {
                numbers[(j / width * Coefficients + c) * width + j % width] = coefficients[c];
            }
        }

        return table;
    }
}
