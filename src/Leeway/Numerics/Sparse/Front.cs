using System.Runtime.CompilerServices;

namespace Leeway.Numerics.Sparse;

/// <summary>
/// A frontal matrix: dense and symmetric, with its fully summed unknowns first. They are eliminated with 1 × 1 and 2 × 2 pivots
/// that pass the threshold tests of Duff and Reid (ACM Trans. Math. Software 9, 1983). The others are left for the parent.
/// </summary>
internal sealed class Front(int unknownCount, Action? checkpoint)
{
    /// <summary>No multiplier may exceed the inverse of this. Refinement makes up for the digits that it costs.</summary>
    private const double Threshold = 1e-4;

    /// <summary>A 1 × 1 pivot below this share of a fully summed entry in its column yields to a 2 × 2 pivot with it.</summary>
    private const double Dominance = 0.1;

    /// <summary>In an equilibrated matrix, a column with no entry above this is rounding error.</summary>
    private const double Zero = 1e-15;

    private readonly int[] unknowns = new int[unknownCount];
    private readonly int[] places = new int[unknownCount];
    private readonly bool[] startsPair = new bool[unknownCount];
    private double[] entries = [];

    public int Size { get; private set; }

    /// <summary>How many of the leading unknowns have been eliminated.</summary>
    public int Eliminated { get; private set; }

    public ReadOnlySpan<int> Unknowns => unknowns.AsSpan(0, Size);

    /// <summary>For each eliminated unknown, whether it and the next one share a 2 × 2 pivot.</summary>
    public ReadOnlySpan<bool> StartsPair => startsPair.AsSpan(0, Eliminated);

    /// <summary>
    /// A column from its diagonal down. Once eliminated, it holds the pivot's inverse and then the multipliers.
    /// </summary>
    public Span<double> Column(int place) => entries.AsSpan(place * (Size + 1), Size - place);

    public void Clear() => (Size, Eliminated) = (0, 0);

    /// <summary>Adds an unknown, unless it is there already.</summary>
    public void Include(int unknown)
    {
        if (places[unknown] >= Size || unknowns[places[unknown]] != unknown)
        {
            (places[unknown], unknowns[Size]) = (Size, unknown);
            Size++;
        }
    }

    /// <summary>Makes room for the entries, once every unknown has been included.</summary>
    public void Allocate()
    {
        var needed = (long)Size * Size <= AssemblyTree.MostEntries ? Size * Size : throw new InsufficientMemoryException();
        entries = entries.Length >= needed ? entries : new double[needed + (needed / 4)];
        entries.AsSpan(0, needed).Clear();
    }

    public void Add(int row, int column, double value) => At(places[row], places[column]) += value;

    /// <summary>
    /// Eliminates what it can of the leading unknowns. Returns the number of negative eigenvalues; null if singular.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int? Eliminate(int summed)
    {
        var negatives = 0;
        for (var (candidate, refused) = (0, 0); refused < summed - Eliminated; candidate++)
        {
            checkpoint?.Invoke();
            candidate = candidate < Eliminated || candidate >= summed ? Eliminated : candidate;
            var (diagonal, (largest, partner)) = (Math.Abs(At(candidate, candidate)), Search(candidate, summed, except: -1));
            if (!(Math.Max(diagonal, largest) > Zero))
            {
                return null;
            }

            var prefersPair = partner >= 0 && diagonal < Dominance * Math.Abs(At(candidate, partner));
            if (prefersPair && IsStablePair(candidate, partner))
            {
                (negatives, refused) = (negatives + EliminatePair(candidate, partner), 0);
            }
            else if (diagonal >= Threshold * largest)
            {
                (negatives, refused) = (negatives + EliminateOne(candidate), 0);
            }
            else
            {
                refused++;
            }
        }

        return negatives;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int i, int j) => ref entries[(Math.Min(i, j) * Size) + Math.Max(i, j)];

    /// <summary>The largest entry of a column off the diagonal, and the fully summed row with the largest; -1 if none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Largest, int Partner) Search(int column, int summed, int except)
    {
        var (largest, partner) = (0.0, -1);
        for (var row = Eliminated; row < Size; row++)
        {
            if (row != column && row != except && Math.Abs(At(row, column)) is var size && size > largest)
            {
                (largest, partner) = (size, row < summed ? row : partner);
            }
        }

        return (largest, partner);
    }

    private bool IsStablePair(int first, int second)
    {
        var (a, b, c) = (At(first, first), Math.Abs(At(first, second)), At(second, second));
        var (besideFirst, besideSecond) = (Search(first, 0, second).Largest, Search(second, 0, first).Largest);
        var determinant = Math.Abs((a * c) - (b * b));
        return determinant > b * b / 2
            && Threshold * ((Math.Abs(c) * besideFirst) + (b * besideSecond)) <= determinant
            && Threshold * ((b * besideFirst) + (Math.Abs(a) * besideSecond)) <= determinant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EliminateOne(int place)
    {
        Swap(Eliminated, place);
        var column = Column(Eliminated);
        var inverse = column[0] = 1 / column[0];
        for (var k = 1; k < column.Length; k++)
        {
            var multiplier = column[k] * inverse;
            if (multiplier != 0)
            {
                Vectors.AddScaled(Column(Eliminated + k), -multiplier, column[k..]);
            }

            column[k] = multiplier;
        }

        startsPair[Eliminated++] = false;
        return inverse < 0 ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EliminatePair(int one, int other)
    {
        Swap(Eliminated, Math.Min(one, other));
        Swap(Eliminated + 1, Math.Max(one, other));
        Span<double> first = Column(Eliminated), second = Column(Eliminated + 1);
        var determinant = (first[0] * second[0]) - (first[1] * first[1]);
        var (a, b, c) = (second[0] / determinant, -first[1] / determinant, first[0] / determinant);
        (first[0], first[1], second[0]) = (a, b, c);
        for (var k = 2; k < first.Length; k++)
        {
            var (left, right) = ((a * first[k]) + (b * second[k - 1]), (b * first[k]) + (c * second[k - 1]));
            Vectors.AddScaled(Column(Eliminated + k), -left, first[k..]);
            Vectors.AddScaled(Column(Eliminated + k), -right, second[(k - 1)..]);
            (first[k], second[k - 1]) = (left, right);
        }

        (startsPair[Eliminated], startsPair[Eliminated + 1]) = (true, false);
        Eliminated += 2;
        return determinant < 0 ? 1 : a < 0 ? 2 : 0;
    }

    private void Swap(int first, int second)
    {
        if (first == second)
        {
            return;
        }

        for (var k = 0; k < Size; k++)
        {
            if (k != first && k != second)
            {
                (At(k, first), At(k, second)) = (At(k, second), At(k, first));
            }
        }

        (At(first, first), At(second, second)) = (At(second, second), At(first, first));
        (unknowns[first], unknowns[second]) = (unknowns[second], unknowns[first]);
    }
}
