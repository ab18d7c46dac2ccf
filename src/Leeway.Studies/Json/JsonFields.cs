namespace Leeway.Studies.Json;

/// <summary>Writes the fields of <paramref name="value"/>, or reads them into a new value and is given null.</summary>
internal delegate T Mapping<T>(JsonFields json, T? value);

/// <summary>
/// The fields of a JSON object that is being written or read. Each method takes a key and the value to write, and returns the
/// field's value. One <see cref="Mapping{T}"/> thus serves both directions, and names each key once. Fields are written in the
/// order of the calls.
/// </summary>
internal abstract class JsonFields
{
    /// <summary>Whether a field is present: in the file when reading, and <paramref name="isWritten"/> when writing.</summary>
    public abstract bool Has(string key, bool isWritten);

    /// <summary>When reading, reports a field as damaged unless a condition holds.</summary>
    public abstract void Require(string key, bool holds, string cause);

    /// <summary>A number with all its digits. JSON has no NaN or infinity, so those are null; -0 is 0.</summary>
    public abstract double? Number(string key, double? value);

    public abstract bool Flag(string key, bool? value);

    public abstract string? Text(string key, string? value);

    public abstract string[] Texts(string key, IEnumerable<string>? values);

    /// <summary>A list of numbers on one line, with null for NaN. A list that is null is left out.</summary>
    public abstract double[]? Row(string key, IEnumerable<double>? values, string format);

    /// <summary>An object, or null.</summary>
    public abstract T? Object<T>(string key, T? value, Mapping<T> mapping)
        where T : class;

    /// <summary>A list of objects.</summary>
    public abstract IReadOnlyList<T> List<T>(string key, IReadOnlyList<T>? items, Mapping<T> mapping);

    /// <summary>An object whose keys are the user's names. <paramref name="member"/> maps the field of one name.</summary>
    public abstract IReadOnlyDictionary<string, T> ByName<T>(
        string key, IReadOnlyDictionary<string, T>? items, Func<JsonFields, string, T?, T> member);

    /// <summary>An object that is left out when it is null.</summary>
    public T? Optional<T>(string key, T? value, Mapping<T> mapping)
        where T : class => Has(key, value is not null) ? Object(key, value, mapping) : null;

    /// <summary>A list of just so many numbers.</summary>
    public double[] Row(string key, IEnumerable<double>? values, string format, int count)
    {
        var row = Row(key, values, format) ?? [];
        Require(key, row.Length == count, FormattableString.Invariant($"should hold {count} numbers"));
        return row;
    }

    public int Count(string key, int? value)
    {
        var number = Number(key, value) ?? 0;
        Require(key, number is >= 0 and <= int.MaxValue, "should be a count");
        return (int)number;
    }

    /// <summary>An enumeration's value. A word that a later version adds is read as null.</summary>
    public T? Word<T>(string key, T? value, Func<T, string?> wordOf)
        where T : struct, Enum => ValueOf(Text(key, value is { } known ? wordOf(known) : null), wordOf);

    /// <summary>An object from names to numbers, with null for NaN.</summary>
    public IReadOnlyDictionary<string, double> Numbers(string key, IReadOnlyDictionary<string, double>? values) =>
        ByName(key, values, (json, name, value) => json.Number(name, value) ?? double.NaN);

    /// <summary>An object from names to objects.</summary>
    public IReadOnlyDictionary<string, T> Objects<T>(string key, IReadOnlyDictionary<string, T>? items, Mapping<T> mapping)
        where T : class => ByName(key, items, (json, name, item) =>
        {
            var found = json.Object(name, item, mapping);
            json.Require(name, found is not null, "should be an object");
            return found!;
        });

    /// <summary>The value that a word stands for, if there is one.</summary>
    public static T? ValueOf<T>(string? word, Func<T, string?> wordOf)
        where T : struct, Enum => Array.FindAll(Enum.GetValues<T>(), each => wordOf(each) == word) is [var found] ? found : null;
}
