namespace Leeway.Methods.Mixtures;

/// <summary>Scaled copies of vectors.</summary>
internal static class Scaled
{
    public static double[] By(double factor, double[] vector) => Array.ConvertAll(vector, part => factor * part);
}
