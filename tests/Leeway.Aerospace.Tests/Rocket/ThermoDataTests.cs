using Leeway.Aerospace.Rocket;
using Leeway.Aerospace.Rocket.Thermo;
using static Leeway.Aerospace.Tests.Rocket.Propellants;

namespace Leeway.Aerospace.Tests.Rocket;

public class ThermoDataTests
{
    private const string DebianCopy = "/usr/lib/python3/dist-packages/rocketcea/thermo.inp";

    /// <summary>A made-up argon with Cp = 3.5 R, and a wax.</summary>
    private const string Sample = """
        ! A comment.
        thermo
            200.00   1000.00   6000.00  20000.     9/09/04
        Ar                Two more degrees of freedom than it should have.
         1 test   AR  1.00    0.00    0.00    0.00    0.00 0   40.0000000          0.000
            200.000   6000.0007 -2.0 -1.0  0.0  1.0  2.0  3.0  4.0  0.0         6197.428
         0.000000000D+00 0.000000000D+00 3.500000000D+00 0.000000000D+00 0.000000000D+00
         0.000000000D+00 0.000000000D+00                -1.043525000D+03 4.000000000D+00
        END PRODUCTS
        Wax               A fuel.
         0 test   C  32.00H  66.00    0.00    0.00    0.00 1  450.8664400    -938000.000
            298.150      0.0000  0.0  0.0  0.0  0.0  0.0  0.0  0.0  0.0            0.000
        END REACTANTS
        """;

    /// <summary>To make the table anew, run this with LEEWAY_PACK_THERMO set to the file to write.</summary>
    [Fact]
    public void The_embedded_table_is_NASA_s_file()
    {
        Assert.SkipUnless(File.Exists(DebianCopy), "Debian's rocketcea package, which has NASA's thermo.inp, is not installed.");
        var packed = PackedTable.Write(new ThermoReader(File.ReadAllText(DebianCopy)).Species);
        if (Environment.GetEnvironmentVariable("LEEWAY_PACK_THERMO") is { } path)
        {
            File.WriteAllBytes(path, packed);
        }

        Assert.True(packed.AsSpan().SequenceEqual(PackedTable.Write(ThermoData.Nasa.Species)));
    }

    /// <summary>CODATA's key values, and JANAF's for steam at 1000 K.</summary>
    [Theory]
    [InlineData("H2O(L)", 298.15, -285_830)]
    [InlineData("CO2", 298.15, -393_510)]
    [InlineData("AL2O3(a)", 298.15, -1_675_700)]
    [InlineData("H2O", 1000, -241_826 + 26_000)]
    public void Enthalpies_are_the_published_ones(string name, double temperature, double enthalpy) =>
        Assert.Equal(enthalpy, ThermoData.Nasa.Ingredient(name, temperature).Enthalpy, 15.0);

    [Fact]
    public void A_file_s_products_replace_NASA_s()
    {
        var data = ThermoData.Parse(Sample);

        var result = new RocketPerformance([data.Ingredient("Ar", 1200)], new() { Data = data }).Burn([1], 1e6, 2);

        AssertClose(1200 / 1.2, result.Throat!.Temperature, 1e-7);
        Assert.Contains("no gas that can hold the C",
            new RocketPerformance([data.Ingredient("RP-1")], new() { Data = data }).Run(1, 1e6, 2).Failure);
    }

    [Fact]
    public void A_file_of_ingredients_alone_keeps_NASA_s_products()
    {
        var data = ThermoData.Parse(Sample[Sample.IndexOf("Wax", StringComparison.Ordinal)..]);
        double Impulse(Ingredient wax) =>
            new RocketPerformance([data.Ingredient("N2O"), wax], new() { Data = data }).Output("isp", 7, 1, 3e6, 5);

        AssertClose(Impulse(ThermoData.Nasa.CustomIngredient("wax", "C32 H66", -938e3)), Impulse(data.Ingredient("Wax")), 1e-8);
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "   \n\n")]
    [InlineData("D+", "e+")]
    [InlineData("D+", "D ")]
    [InlineData("! A", "\uFEFF! A")]
    [InlineData("    200.000   6", "    300.000   6")]
    public void Other_copies_read_the_same(string ours, string theirs) => Assert.Equal(
        ThermoData.Parse(Sample).Ingredient("Ar").Enthalpy,
            ThermoData.Parse(Sample.Replace(ours, theirs)).Ingredient("Ar").Enthalpy, 1e-9);

    [Theory]
    [InlineData(
        "3.500000000D", "3.5000x0000D", "7:33: a coefficient of Ar in columns 33 to 48 must be a number, not '3.5000x0000D+00'")]
    [InlineData(" 1 test", " ? test", "5:1: the count of temperature ranges of Ar")]
    [InlineData(" 1 test", " 2 test", "9:1: the lower temperature of Ar")]
    [InlineData("AR  1.00", "4R  1.00", "5:11: expected the symbol of an element")]
    [InlineData("40.0000000", " 0.0000000", "5:53: the molar mass of Ar must be above 0")]
    [InlineData("    200.000   6", "   7000.000   6", "6:12: the temperatures of Ar must rise")]
    [InlineData("7 -2.0", "7 -3.0", "6:24: the powers of the temperature")]
    public void A_broken_line_is_placed(string right, string wrong, string message) =>
        Assert.StartsWith(
            message, Assert.Throws<ThermoFormatException>(() => ThermoData.Parse(Sample.Replace(right, wrong))).Message);

    [Theory]
    [InlineData(0, "there is no species")]
    [InlineData(6, "ends within the record of Ar")]
    [InlineData(8, "may have been cut short")]
    public void A_file_cut_short_is_refused(int lines, string cause) => Assert.Contains(
        cause,
            Assert.Throws<ThermoFormatException>(() => ThermoData.Parse(string.Join('\n', Sample.Split('\n')[..lines]))).Cause);

    [Fact]
    public void A_broken_ingredient_troubles_only_those_who_ask_for_it()
    {
        var data = ThermoData.Parse(Sample.Replace("H  66.00", "H 6 6.00"));

        Assert.Equal(40, data.Ingredient("Ar").MolarMass);
        Assert.Equal(11, Assert.Throws<ThermoFormatException>(() => data.Ingredient("Wax")).Line);
    }

    [Theory]
    [InlineData("C32 H66", "C32 H66")]
    [InlineData("NH4ClO4", "N H4 Cl O4")]
    [InlineData("N 1 H 4 CL 1 O 4", "N H4 Cl O4")]
    [InlineData("CH3COOH", "C2 H4 O2")]
    [InlineData("Co2O3", "Co2 O3")]
    [InlineData("CCl4", "C Cl4")]
    [InlineData("Al(OH)3", "Al O3 H3")]
    [InlineData("C₂H₅OH", "C2 H6 O")]
    [InlineData("C1 H1.5 O.25 N0", "C H1.5 O0.25")]
    public void Formulas_are_read_as_chemists_and_CEA_write_them(string formula, string atoms) =>
        Assert.Equal(atoms, string.Join(' ', ThermoData.Nasa.CustomIngredient("x", formula, 0).Atoms));

    [Theory]
    [InlineData("C3 Xx2", "1:4: the database has no element 'Xx'")]
    [InlineData("c3", "1:1: expected the symbol of an element")]
    [InlineData("C1 H1,8", "1:6: a formula has no commas")]
    [InlineData("C1.2.3", "1:2: '1.2.3' is not a count")]
    [InlineData("C-1", "1:2: expected the symbol")]
    [InlineData("SI1 O2", "1:1: 'SI' can be read in two ways; write 'Si' or 'S I'")]
    [InlineData("Al(OH", "1:3: this '(' is never closed")]
    [InlineData("OH)", "1:3: this ')' closes nothing")]
    [InlineData(" ", "1:1: the formula has no atoms")]
    public void A_bad_formula_is_placed(string formula, string message) =>
        Assert.StartsWith(
            message, Assert.Throws<ThermoFormatException>(() => ThermoData.Nasa.CustomIngredient("x", formula, 0)).Message);

    [Theory]
    [InlineData("LOX", "'O2(L)'")]
    [InlineData("Al(s)", "'AL(cr)'")]
    [InlineData("NH4ClO4", "'NH4CLO4(I)'")]
    public void An_unknown_name_suggests_near_ones(string name, string suggestion) =>
        Assert.Contains(suggestion, Assert.Throws<KeyNotFoundException>(() => ThermoData.Nasa.Ingredient(name)).Message);

    [Fact]
    public void A_mutated_file_gives_an_answer_or_a_placed_error()
    {
        var (random, read, refused) = (new Random(11), 0, 0);
        for (var k = 0; k < 1500; k++)
        {
            var text = Mutated(Sample, "0123456789 .-+DE\n\t\0é!", random);
            try
            {
                var data = ThermoData.Parse(text);
                var answer = new RocketPerformance([data.Ingredient("Ar", 1200)], new() { Data = data }).Run(1, 1e6, 2);
                Assert.All(answer.Outputs, value => Assert.True(double.IsFinite(value), text));
                read++;
            }
            catch (ThermoFormatException fault)
            {
                Assert.InRange(fault.Line, 1, text.Split('\n').Length);
                refused++;
            }
            catch (ArgumentException fault) when (fault.Message.StartsWith("'Ar' has", StringComparison.Ordinal))
            {
                refused++;
            }
        }

        Assert.True(read > 100 && refused > 100, $"{read} read, {refused} refused");
    }

    [Fact]
    public void A_mutated_formula_gives_a_mass_or_a_placed_error()
    {
        var (random, read, refused) = (new Random(12), 0, 0);
        for (var k = 0; k < 3000; k++)
        {
            var text = Mutated("C7.3 H10 (NO2)2 AL1 Cl2", "CHONAEl0129 .()-e,\0₂", random);
            try
            {
                Assert.InRange(ThermoData.Nasa.CustomIngredient("x", text, 0).MolarMass, 1e-12, 1e16);
                read++;
            }
            catch (ThermoFormatException fault)
            {
                Assert.InRange(fault.Column, 1, text.Length + 1);
                refused++;
            }
        }

        Assert.True(read > 100 && refused > 100, $"{read} read, {refused} refused");
    }

    private static string Mutated(string text, string alphabet, Random random)
    {
        for (var changes = random.Next(1, 4); changes > 0 && text.Length > 0; changes--)
        {
            var (at, letter) = (random.Next(text.Length), alphabet[random.Next(alphabet.Length)].ToString());
            var run = random.Next(Math.Min(90, text.Length - at)) + 1;
            text = random.Next(6) switch
            {
                0 => text.Insert(at, letter),
                1 => text.Remove(at, run),
                2 => text.Insert(at, text.Substring(at, run)),
                _ => text.Remove(at, 1).Insert(at, letter),
            };
        }

        return text;
    }
}
