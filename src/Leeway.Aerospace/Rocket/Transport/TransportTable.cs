namespace Leeway.Aerospace.Rocket.Transport;

/// <summary>ln(value) = A ln T + B / T + C / T² + D, up to a temperature.</summary>
internal readonly record struct TransportFit(double High, double A, double B, double C, double D);

/// <summary>The fits for one gas, in µP and µW/(cm K); or for a pair, which has only a viscosity of interaction.</summary>
internal sealed record TransportRecord(string First, string Second, TransportFit[] Viscosity, TransportFit[] Conductivity);

/// <summary>NASA's transport coefficients, and the form in which they are embedded.</summary>
internal sealed class TransportTable(TransportRecord[] records)
{
    private const int Version = 1;

    /// <summary>One µP in Pa s, and one µW/(cm K) in W/(m K).</summary>
    private const double ViscosityUnit = 1e-7, ConductivityUnit = 1e-4;

    private static readonly Lazy<TransportTable> Embedded =
        new(() => Read(typeof(TransportTable).Assembly.GetManifestResourceStream("nasa-transport.bin")!));

    private readonly Dictionary<(string, string), TransportRecord> byNames =
        records.ToDictionary(record => (record.First, record.Second));

    public static TransportTable Nasa => Embedded.Value;

    /// <summary>In Pa s, of one gas named twice or of a pair; null if the table lacks it.</summary>
    public double? Viscosity(string first, string second, double t) => ViscosityUnit
        * Value((byNames.GetValueOrDefault((first, second)) ?? byNames.GetValueOrDefault((second, first)))?.Viscosity, t);

    /// <summary>In W/(m K); null if the table lacks it.</summary>
    public double? Conductivity(string name, double t) =>
        ConductivityUnit * Value(byNames.GetValueOrDefault((name, name))?.Conductivity, t);

    public byte[] Pack()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(records.Length);
        foreach (var record in records)
        {
            writer.Write(record.First);
            writer.Write(record.Second);
            foreach (var fits in new[] { record.Viscosity, record.Conductivity })
            {
                writer.Write((byte)fits.Length);
                Array.ForEach([.. fits.SelectMany(fit => new[] { fit.High, fit.A, fit.B, fit.C, fit.D })], writer.Write);
            }
        }

        return bytes.ToArray();
    }

    private static TransportTable Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        if (reader.ReadInt32() != Version)
        {
            throw new InvalidDataException("The embedded table of transport coefficients has another version.");
        }

        double Next() => reader.ReadDouble();
        TransportFit[] Fits() =>
            [.. Enumerable.Range(0, reader.ReadByte()).Select(_ => new TransportFit(Next(), Next(), Next(), Next(), Next()))];
        return new([.. Enumerable.Range(0, reader.ReadInt32())
            .Select(_ => new TransportRecord(reader.ReadString(), reader.ReadString(), Fits(), Fits()))]);
    }

    /// <summary>As in CEA, the first and last fits are carried on beyond their ranges.</summary>
    private static double? Value(TransportFit[]? fits, double t)
    {
        if (fits is not [_, ..])
        {
            return null;
        }

        var fit = fits[Array.FindIndex(fits, fit => t <= fit.High) is >= 0 and var at ? at : ^1];
        return Math.Exp(fit.A * Math.Log(t) + (fit.B + fit.C / t) / t + fit.D);
    }
}
