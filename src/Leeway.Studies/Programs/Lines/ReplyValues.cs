using System.Text.Json;
using Leeway.Studies.Text;
using static System.FormattableString;

namespace Leeway.Studies.Programs.Lines;

/// <summary>Takes numbers from a reply in the shapes stated. Any other shape is a <see cref="FormatException"/>.</summary>
internal static class ReplyValues
{
    /// <summary>400 MB for one design, and far more than a reply has room for.</summary>
    private const int MostDerivatives = 50_000_000;

    public static IEnumerable<double> Output(Port output, JsonElement value) =>
        Items(value, output.Size, $"its output '{output.Name}'").Zip(output.Elements, (item, name) =>
            LenientJson.Number(item) ?? throw new FormatException(
                $"its output '{name}' is {Excerpt.Quote(item.ToString() is [_, ..] text ? text : item.GetRawText())}, "
                + $"not a finite number{Advice(output, item)}"));

    /// <summary>By output and then by input, with NaN for each that is not given.</summary>
    /// <param name="blocks">For an output's name, what the reply has under each input's.</param>
    /// <param name="inputs">The columns.</param>
    /// <param name="outputs">The rows.</param>
    public static double[] Derivatives(Func<string, Dictionary<string, JsonElement>> blocks, Signature inputs, Signature outputs)
    {
        if ((long)outputs.Count * inputs.Count > MostDerivatives)
        {
            throw new FormatException(
                Invariant($"its outputs times its inputs exceed the limit of {MostDerivatives:N0} derivatives"));
        }

        var matrix = new double[outputs.Count * inputs.Count];
        Array.Fill(matrix, double.NaN);
        foreach (var output in outputs.Ports)
        {
            var given = blocks(output.Name);
            foreach (var input in inputs.Ports.Where(input => IsGiven(given.GetValueOrDefault(input.Name))))
            {
                var what = $"its derivative of '{output.Name}' by '{input.Name}'";
                foreach (var (row, slopes) in Items(given[input.Name], output.Size, what).Index().Where(row => IsGiven(row.Item)))
                {
                    var within = output.Size is null ? what : Invariant($"row {row + 1} of {what}");
                    foreach (var (column, slope) in Items(slopes, input.Size, within).Index())
                    {
                        matrix[((output.First + row) * inputs.Count) + input.First + column] =
                            LenientJson.Number(slope) ?? double.NaN;
                    }
                }
            }
        }

        return matrix;
    }

    private static bool IsGiven(JsonElement value) => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    private static string Advice(Port output, JsonElement item) =>
        item.ValueKind != JsonValueKind.Array ? ""
        : output.Size is null ? Invariant($"; for a list, add sizes = {{ {output.Name} = {item.GetArrayLength()} }}")
        : "; print one flat list";

    /// <summary>A list of one may lack its brackets, as MATLAB and R print it.</summary>
    private static JsonElement[] Items(JsonElement value, int? size, string what) =>
        size is null || (size == 1 && value.ValueKind != JsonValueKind.Array) ? [value]
        : value.ValueKind != JsonValueKind.Array
            ? throw new FormatException(Invariant($"{what} is {Excerpt.Quote(value.GetRawText())}, not a list of {size}"))
        : value.GetArrayLength() != size
            ? throw new FormatException(Invariant($"{what} is a list of {value.GetArrayLength()}, not of {size}"))
        : [.. value.EnumerateArray()];
}
