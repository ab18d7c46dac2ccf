using Leeway.Aerospace.Rocket;
using Leeway.Problems;
using Leeway.Studies;
using Leeway.Studies.Text;
using Leeway.Studies.Toml;
using static System.FormattableString;

namespace Leeway.Cli.BuiltIns;

/// <summary>A database of species and the file that it came from. It gives the library's complaints their place.</summary>
internal sealed class ThermoSource(ThermoData data, string path)
{
    /// <summary>A dozen times NASA's file.</summary>
    private const int MostMegabytes = 16;

    /// <summary>The database's own have at most 18 characters.</summary>
    private const int LongestName = 60;

    public static ThermoSource Nasa => new(ThermoData.Nasa, "");

    public ThermoData Data => data;

    /// <summary>Reads a user's <c>thermo.inp</c>. A broken line is placed in that file, and other faults by the caller.</summary>
    public static ThermoSource Read(string path, Func<string, Exception> refuse)
    {
        try
        {
            var text = TextFile.Read(path, MostMegabytes << 20)
                ?? throw refuse(Invariant($"'{path}' is larger than the {MostMegabytes} MB that a database may be"));
            return new(ThermoData.Parse(text), path);
        }
        catch (ThermoFormatException fault)
        {
            throw new StudyException(path, fault.Line, fault.Column, fault.Cause);
        }
        catch (Exception error) when (FileFault.Is(error))
        {
            throw refuse(FileFault.CannotRead(path, error));
        }
    }

    public Ingredient ReadIngredient(Entry item)
    {
        var table = item.AsTable("name", "fraction", "temperature", "formula", "enthalpy", "density");
        var (name, temperature) = (item.Required("name", "\"O2(L)\""), table["temperature"]?.AsPositive());
        if (table["formula"] is { } formula)
        {
            return ByFormula(name.AsText(), formula, item.Required("enthalpy", "-938e3, in J/mol").AsNumber());
        }

        if (table["enthalpy"] is { } enthalpy)
        {
            throw enthalpy.KeyFault("an 'enthalpy' needs a 'formula' beside it, such as formula = \"C32 H66\"");
        }

        try
        {
            return data.Ingredient(name.AsText(), temperature);
        }
        catch (KeyNotFoundException)
        {
            throw Unknown(name, "; 'leeway ingredients' lists them, or give a 'formula' and an 'enthalpy'");
        }
        catch (ThermoFormatException fault)
        {
            throw new StudyException(path, fault.Line, fault.Column, fault.Cause);
        }
        catch (ArgumentException fault)
        {
            throw (table["temperature"] ?? name).Fault(fault.Message);
        }
    }

    /// <summary>The name of a species in the database.</summary>
    public string ReadName(Entry name) => data.Find(name.AsText())?.Name ?? throw Unknown(name, "");

    /// <summary>Such as "; did you mean 'O2(L)'?", or null if no name is near.</summary>
    public string? Hint(string name)
    {
        if (name.Length > LongestName)
        {
            return null;
        }

        var misspelt =
            Spelling.Nearest(name, data.Species.Select(species => species.Name).Where(known => known[^1] is not ('+' or '-')));
        var near = data.Suggest(name).Select(species => species.Name).Append(misspelt).OfType<string>().Distinct().ToList();
        return near.Count == 0 ? null : $"; did you mean {string.Join(" or ", near.Select(Excerpt.Quote))}?";
    }

    private StudyException Unknown(Entry name, string advice) =>
        name.Fault($"the database has no species {Excerpt.Quote(name.AsText())}{Hint(name.AsText()) ?? advice}");

    private Ingredient ByFormula(string name, Entry formula, double enthalpy)
    {
        try
        {
            return data.CustomIngredient(name, formula.AsText(), enthalpy);
        }
        catch (ThermoFormatException fault)
        {
            throw formula.Fault(
                Invariant($"in the formula {Excerpt.Quote(formula.AsText())}, at character {fault.Column}: {fault.Cause}"));
        }
    }
}
