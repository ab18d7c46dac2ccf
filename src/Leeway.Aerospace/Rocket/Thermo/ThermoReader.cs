namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>Reads the <c>thermo.inp</c> format of NASA TP-2002-211556, appendix A.</summary>
internal sealed class ThermoReader
{
    public const double RoomTemperature = 298.15;

    private readonly List<Card> cards = [];
    private int next;

    public ThermoReader(string text)
    {
        var line = 0;
        foreach (var content in text.AsSpan().TrimStart('\uFEFF').EnumerateLines())
        {
            line++;
            if (content.Trim().TrimEnd('\u001A') is [not ('!' or '#'), ..])
            {
                cards.Add(new(line, content.ToString().Replace('\u00A0', ' ')));
            }
        }

        ReadRecords();
        if (Species.Count == 0)
        {
            throw Broken.Values.FirstOrDefault()
                ?? new(1, 1, "there is no species here; expected records as in NASA's thermo.inp");
        }
    }

    public List<Species> Species { get; } = [];

    /// <summary>
    /// Ingredients whose records cannot be read. They matter only to those who ask for them, and copies of the database
    /// with such a record are in wide use.
    /// </summary>
    public Dictionary<string, ThermoFormatException> Broken { get; } = [];

    private void ReadRecords()
    {
        if (cards.Count > 0 && cards[0].Text.Trim().Split(' ')[0].ToUpperInvariant() is "THER" or "THERM" or "THERMO")
        {
            // The next line gives the usual ranges, which each record states again.
            next = cards.Count > 1 && !cards[1].LooksLikeName ? 2 : 1;
        }

        var (areProducts, hasHeading) = (true, next > 0);
        while (next < cards.Count && !cards[next].Starts("END REAC"))
        {
            var title = cards[next++];
            if (title.Starts("END PROD") || title.Text.Trim().Equals("END", StringComparison.OrdinalIgnoreCase))
            {
                areProducts = false;
                continue;
            }

            var (name, second) = (title.Field(1, 18).ToString().Split(' ', '\t')[0], next);
            try
            {
                Add(ReadRecord(title, name, areProducts));
            }
            catch (ThermoFormatException fault) when (!areProducts && title.LooksLikeName)
            {
                Broken[name] = fault;
                next = cards.FindIndex(second, card => card.LooksLikeName) is >= 0 and var following ? following : cards.Count;
            }
        }

        if (hasHeading && areProducts && next == cards.Count && Species.Exists(species => species.IsProduct))
        {
            throw cards[^1].Fault(1, $"the file ends with no END PRODUCTS line, so it may have been cut short");
        }
    }

    private Species ReadRecord(Card title, string name, bool isProduct)
    {
        if (name.Length == 0 || double.TryParse(name.Replace('D', 'E'), System.Globalization.CultureInfo.InvariantCulture, out _))
        {
            throw title.Fault(1, $"expected the name of a species in columns 1 to 18");
        }

        var card = Take(name);
        var ranges = card.Whole(1, 2, $"the count of temperature ranges of {name}");
        var atoms = ReadFormula(card, name);
        var isGas = card.Whole(51, 52, $"the phase of {name}") == 0;
        var molarMass = card.Positive(53, 65, $"the molar mass of {name}");
        var enthalpy = card.Number(66, 80, $"the enthalpy of {name}");
        var temperature = ranges == 0 ? Take(name).Positive(1, 11, $"the temperature of {name}") : RoomTemperature;
        var fits = new List<Fit>();
        for (var range = 0; range < ranges; range++)
        {
            // Copies that raised the lower limits to 300 K have some ranges that end before they begin.
            if (ReadFit(name, fits.Count > 0 ? fits[^1].High : 0, mayBeEmpty: range == 0) is var fit && fit.High > fit.Low)
            {
                fits.Add(fit);
            }
        }

        return new(name, atoms, molarMass, enthalpy, temperature, fits.ToArray())
        {
            IsGas = isGas,
            IsProduct = isProduct && fits.Count > 0,
        };
    }

    private static Atoms[] ReadFormula(Card card, string name)
    {
        var parts = new List<Atoms>();
        for (var column = 11; column < 51; column += 8)
        {
            var count = card.Number(column + 2, column + 7, $"a count of atoms in {name}", blank: 0);
            if (count == 0)
            {
                continue;
            }

            var letters = card.Field(column, column + 1);
            if (letters.IsEmpty || !char.IsAsciiLetter(letters[0]) || !char.IsAsciiLetter(letters[^1]))
            {
                throw card.Fault(column, $"expected the symbol of an element of {name} in columns {column} and {column + 1}");
            }

            parts.Add(count > 0 || letters is "E" or "e"
                ? new(Atoms.Symbol(letters), count)
                : throw card.Fault(column + 2, $"{name} cannot have fewer than 0 atoms of {letters.ToString()}"));
        }

        return Atoms.Gather(parts) is [_, ..] atoms ? atoms : throw card.Fault(11, $"{name} has no formula in columns 11 to 50");
    }

    private Fit ReadFit(string name, double reached, bool mayBeEmpty)
    {
        const double RaisedLimit = 300;
        var range = Take(name);
        var low = range.Positive(1, 11, $"the lower temperature of {name}");
        var high = range.Positive(12, 22, $"the upper temperature of {name}");
        if (high <= reached || (high <= low && !(mayBeEmpty && low <= RaisedLimit)))
        {
            throw range.Fault(12, $"the temperatures of {name} must rise, but this range is {low} to {high} K");
        }

        for (var term = 0; term < 7; term++)
        {
            if (range.Number(24 + 5 * term, 28 + 5 * term, "a power of the temperature") != term - 2)
            {
                throw range.Fault(24 + 5 * term, $"the powers of the temperature must be -2 to 4, in order");
            }
        }

        var (first, second, meaning) = (Take(name), Take(name), $"a coefficient of {name}");
        double Coefficient(Card card, int field) => card.Number(16 * field + 1, 16 * field + 16, meaning);
        return new(
            low, high, Coefficient(first, 0), Coefficient(first, 1), Coefficient(first, 2), Coefficient(first, 3),
            Coefficient(first, 4), Coefficient(second, 0), Coefficient(second, 1), Coefficient(second, 3),
                Coefficient(second, 4));
    }

    /// <summary>A solid with a peak in its heat capacity has two records under one name, which are joined.</summary>
    private void Add(Species species)
    {
        if (Species is [.., var last] && last.Name == species.Name && last.HasFormula(species.Atoms)
            && last.IsProduct && species.IsProduct && species.LowestTemperature >= last.HighestTemperature)
        {
            Fit[] fits = [.. last.Fits.Span, .. species.Fits.Span];
            Species[^1] = new(last.Name, last.Atoms, last.MolarMass, last.Enthalpy, last.Temperature, fits)
            {
                IsGas = last.IsGas,
                IsProduct = true,
            };
        }
        else
        {
            Species.Add(species);
        }
    }

    private Card Take(string name) =>
        next < cards.Count ? cards[next++] : throw cards[^1].Fault(1, $"the file ends within the record of {name}");
}
