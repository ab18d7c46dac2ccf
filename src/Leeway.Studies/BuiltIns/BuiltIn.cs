using Leeway.Studies.Toml;

namespace Leeway.Studies.BuiltIns;

/// <summary>A setting, input or output of a built-in model, as users are told of it.</summary>
/// <param name="Name">Its key.</param>
/// <param name="Unit">Empty for a pure number or text.</param>
/// <param name="Meaning">A few words.</param>
/// <param name="Default">For an input or a numeric setting, its value when the study leaves it out.</param>
internal sealed record Quantity(string Name, string Unit, string Meaning, double? Default = null);

/// <summary>A model that a study can name with <c>use</c>.</summary>
internal abstract class BuiltIn
{
    public abstract string Name { get; }

    /// <summary>One sentence on what it computes.</summary>
    public abstract string Summary { get; }

    /// <summary>The keys of its table, besides <c>use</c>, <c>each</c> and <c>inputs</c>.</summary>
    public virtual IReadOnlyList<Quantity> Settings => [];

    /// <summary>The keys of <c>inputs</c>.</summary>
    public abstract IReadOnlyList<Quantity> Inputs { get; }

    public abstract IReadOnlyList<Quantity> Outputs { get; }

    /// <summary>
    /// Makes the model from its table, whose keys have been checked. Each of the model's inputs is taken from
    /// <paramref name="formulas"/>, or else from its default.
    /// </summary>
    /// <param name="entry">The model's table.</param>
    /// <param name="formulas">The formulas under <c>inputs</c>. Those stated elsewhere in the table are added here.</param>
    public abstract Model Create(Entry entry, Dictionary<string, Entry> formulas);

    /// <summary>The file that an entry names, relative to the study.</summary>
    protected static string PathOf(Entry entry) => Path.Combine(Path.GetDirectoryName(entry.Source.Path) ?? "", entry.AsText());
}
