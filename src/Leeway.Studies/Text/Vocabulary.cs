namespace Leeway.Studies.Text;

/// <summary>The words that stand for an enumeration's values in study files, on the command line and in results.</summary>
/// <param name="noun">What a message calls one of them.</param>
/// <param name="pairs">Each value with its word.</param>
internal sealed class Vocabulary<T>(string noun, params (T Value, string Word)[] pairs)
    where T : struct, Enum
{
    public string this[T value] => pairs.First(pair => pair.Value.Equals(value)).Word;

    public T? Find(string word) => Array.FindIndex(pairs, pair => pair.Word == word) is >= 0 and var at ? pairs[at].Value : null;

    public string Complaint(string word) =>
        $"unknown {noun} {Excerpt.Quote(word)}{Choices.Hint(word, [.. pairs.Select(pair => pair.Word)])}";
}
