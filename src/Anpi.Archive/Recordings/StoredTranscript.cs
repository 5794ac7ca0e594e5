using System.IO.Compression;

namespace Anpi.Archive;

/// <summary>A message that another recogniser heard.</summary>
public readonly record struct ImportedLine(string Source, long StartMs, long EndMs, byte[] Phones);

/// <summary>An import has no audio to be rebuilt from, so its lines are kept beside the recordings, gzipped.</summary>
internal static class StoredTranscript
{
    /// <returns>The number of lines.</returns>
    public static long Write(string path, Origin origin, IEnumerable<ImportedLine> lines)
    {
        long count = 0;
        using var file = new FileStream(path, FileMode.CreateNew);
        using (
            var writer = new BinaryWriter(
                new BufferedStream(new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true))
            )
        )
        {
            writer.Write(origin.ToJson());
            foreach (ImportedLine line in lines)
            {
                writer.Write(true);
                writer.Write(line.Source);
                writer.Write7BitEncodedInt64(line.StartMs);
                writer.Write7BitEncodedInt64(line.EndMs - line.StartMs);
                writer.Write7BitEncodedInt(line.Phones.Length);
                writer.Write(line.Phones);
                count++;
            }

            writer.Write(false);
        }

        file.Flush(flushToDisk: true);
        return count;
    }

    public static Origin? ReadOrigin(string path)
    {
        using BinaryReader reader = Open(path);
        return UnlessDamaged(() => Origin.Parse(reader.ReadString(), path));
    }

    /// <summary>The lines up to the end, or up to any damage.</summary>
    public static IEnumerable<ImportedLine> Read(string path)
    {
        using BinaryReader reader = Open(path);
        ImportedLine? Next()
        {
            if (!reader.ReadBoolean())
            {
                return null;
            }

            (string source, long start, long length) = (
                reader.ReadString(),
                reader.Read7BitEncodedInt64(),
                reader.Read7BitEncodedInt64()
            );
            return new ImportedLine(
                source,
                start,
                start + length,
                reader.ReadBytes(Math.Clamp(reader.Read7BitEncodedInt(), 0, Files.TextFile.MaxLineLength))
            );
        }

        _ = UnlessDamaged(reader.ReadString);
        while (
            UnlessDamaged(Next) is { } line
            && !line.Phones.AsSpan().ContainsAnyExceptInRange((byte)1, (byte)(Phonetics.Phones.Count - 1))
        )
        {
            yield return line;
        }
    }

    private static BinaryReader Open(string path) =>
        new(new BufferedStream(new GZipStream(File.OpenRead(path), CompressionMode.Decompress), 1 << 16));

    private static T? UnlessDamaged<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException)
        {
            return default;
        }
    }
}
