using System.Runtime.InteropServices;

namespace Leeway.Aerospace.Rocket.Thermo;

/// <summary>
/// The form in which the database is embedded: all the fits as one block of doubles, then the species. Each run of the
/// command loads it, so nothing is left to parse.
/// </summary>
internal static class PackedTable
{
    private const int Version = 1;

    public static Species[] Read(Stream stream)
    {
        using var reader = new BinaryReader(stream);
        if (reader.ReadInt32() != Version || !BitConverter.IsLittleEndian)
        {
            throw new InvalidDataException("The embedded table of species has another version or byte order.");
        }

        var fits = new Fit[reader.ReadInt32()];
        stream.ReadExactly(MemoryMarshal.AsBytes(fits.AsSpan()));
        var parts = new Atoms[reader.ReadInt32()];
        for (var k = 0; k < parts.Length; k++)
        {
            parts[k] = new(reader.ReadString(), reader.ReadDouble());
        }

        var all = new Species[reader.ReadInt32()];
        for (int j = 0, used = 0; j < all.Length; used += all[j++].Fits.Length)
        {
            var (name, atoms) = (reader.ReadString(), new Atoms[reader.ReadByte()]);
            for (var k = 0; k < atoms.Length; k++)
            {
                atoms[k] = parts[reader.ReadUInt16()];
            }

            all[j] = new(
                name, atoms, reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), new(fits, used, reader.ReadByte()))
            {
                IsGas = reader.ReadBoolean(),
                IsProduct = reader.ReadBoolean(),
            };
        }

        return all;
    }

    public static byte[] Write(IReadOnlyList<Species> all)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        var fits = all.SelectMany(species => species.Fits.ToArray()).ToArray();
        var parts = all.SelectMany(species => species.Atoms).Distinct().ToList();
        writer.Write(Version);
        writer.Write(fits.Length);
        writer.Write(MemoryMarshal.AsBytes(fits.AsSpan()));
        writer.Write(parts.Count);
        foreach (var part in parts)
        {
            writer.Write(part.Element);
            writer.Write(part.Count);
        }

        writer.Write(all.Count);
        foreach (var species in all)
        {
            writer.Write(species.Name);
            writer.Write((byte)species.Atoms.Length);
            Array.ForEach(species.Atoms, part => writer.Write((ushort)parts.IndexOf(part)));
            writer.Write(species.MolarMass);
            writer.Write(species.Enthalpy);
            writer.Write(species.Temperature);
            writer.Write((byte)species.Fits.Length);
            writer.Write(species.IsGas);
            writer.Write(species.IsProduct);
        }

        return bytes.ToArray();
    }
}
