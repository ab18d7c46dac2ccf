namespace Leeway.Studies.Readers;

/// <summary>What has been made for a study's models. When the study is read again at other values, it is used again.</summary>
internal sealed class ModelStore
{
    private readonly Dictionary<string, object> made = [];

    /// <param name="key">The model's path, and all else that the values could change about it.</param>
    /// <param name="make">Called if the key is new.</param>
    public T Get<T>(string key, Func<T> make)
        where T : class => (T)(made.GetValueOrDefault(key) ?? (made[key] = make()));
}
