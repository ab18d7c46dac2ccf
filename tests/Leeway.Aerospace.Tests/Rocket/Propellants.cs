using System.Globalization;
using Leeway.Aerospace.Rocket;

namespace Leeway.Aerospace.Tests.Rocket;

/// <summary>Makes models from lists of names with spaces between.</summary>
internal static class Propellants
{
    public const string Composite = "NH4CLO4(I) binder AL(cr)";

    public static Ingredient[] Ingredients(string names) => Array.ConvertAll(names.Split(' '), name => name == "binder"
        ? ThermoData.Nasa.CustomIngredient(name, "C1 H1.86955 O0.031256 S0.008415", -12548.159088)
        : ThermoData.Nasa.Ingredient(name));

    public static RocketPerformance Model(string names, Expansion expansion = default, NozzleEnd end = default) =>
        new(Ingredients(names), new() { Expansion = expansion, End = end });

    public static double[] Numbers(string text) =>
        Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    public static ModelAnswer Run(this Model model, params double[] inputs) => model.Evaluate(inputs, CancellationToken.None);

    public static double Output(this Model model, string name, params double[] inputs)
    {
        var answer = model.Run(inputs);
        Assert.Null(answer.Failure);
        return answer.Outputs[model.Outputs.ToList().IndexOf(name)];
    }

    public static void AssertClose(double expected, double found, double relative) =>
        Assert.Equal(expected, found, relative * Math.Abs(expected));
}
