namespace Leeway.Studies.Json;

/// <summary>The block <c>fit</c>.</summary>
internal static class FitJson
{
    /// <summary>Data often have a large offset, as dates do, so only residuals are rounded.</summary>
    private const string Whole = "R", Rounded = "G6";

    public static FitResult Fit(JsonFields json, FitResult? fit) => new()
    {
        DegreesOfFreedom = (int?)json.Number("degrees_of_freedom", fit?.DegreesOfFreedom),
        StandardDeviation = json.Number("standard_deviation", fit?.StandardDeviation),
        Confidence = json.Number("confidence", fit?.Confidence),
        StandardErrors = json.Numbers("standard_errors", fit?.StandardErrors),
        Correlations = json.ByName("correlations", fit?.Correlations, (json, name, row) => json.Numbers(name, row)),
        Undetermined = json.Texts("undetermined", fit?.Undetermined),
        Entries = json.Objects("entries", fit?.Entries, Entry),
    };

    private static FitEntryResult Entry(JsonFields json, FitEntryResult? entry) => new()
    {
        Points = json.Count("points", entry?.Points),
        RootMeanSquare = json.Number("rms", entry?.RootMeanSquare) ?? double.NaN,
        Threshold = json.Number("threshold", entry?.Threshold),
        Outliers = json.Numbers("outliers", entry?.Outliers),
        Picture = json.Optional("picture", entry?.Picture, Picture),
    };

    private static FitPicture Picture(JsonFields json, FitPicture? picture)
    {
        var (xLabel, yLabel) = (json.Text("x_label", picture?.XLabel), json.Text("y_label", picture?.YLabel) ?? "");
        var x = json.Row("x", picture?.Points.Select(point => point.X), Whole) ?? [];
        var measured = json.Row("measured", picture?.Points.Select(point => point.Measured), Whole, x.Length);
        var model = json.Row("model", picture?.Points.Select(point => point.Model), Whole, x.Length);
        var residuals = json.Row("residual", picture?.Points.Select(point => point.Residual), Rounded, x.Length);
        var between = json.Row("curve_x", picture?.Curve.Select(point => point.X), Whole) ?? [];
        var curve = json.Row("curve_y", picture?.Curve.Select(point => point.Y), Whole, between.Length);
        return new(
            xLabel, yLabel, [.. x.Select((at, k) => new FitPoint(at, measured[k], model[k], residuals[k]))],
            [.. between.Zip(curve)]);
    }
}
