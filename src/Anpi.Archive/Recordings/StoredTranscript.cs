using System.IO.Compression;

namespace Anpi.Archive;

/// <summary>An import has no audio to be rebuilt from, so its lines are kept beside the recordings, gzipped.</summary>
internal static class StoredTranscript
{
    // The code of an IOException that no system call caused, as for a string with a negative length.
    private const int NegativeLength = unchecked((int)0x80131620);

    /// <returns>The number of lines.</returns>
    public static long Write(string path, Origin origin, IEnumerable<ImportedLine> lines)
    {
        long count = 0;
        using var file = new FileStream(path, FileMode.CreateNew);
        var gzip = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);
        using (var writer = new BinaryWriter(new BufferedStream(gzip)))
        {
            writer.Write(origin.ToJson());
            foreach (ImportedLine line in lines)
            {
                WriteLine(writer, line);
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
        // The origin comes first, and is skipped.
        _ = UnlessDamaged(reader.ReadString);
        ImportedLine? Next() => ReadLine(reader);
        while (UnlessDamaged(Next) is { } line && Messages.ArePhones(line.Phones))
        {
            yield return line;
        }
    }

    /// <summary>Each line begins with a true, and a false ends the file.</summary>
    private static void WriteLine(BinaryWriter writer, ImportedLine line)
    {
        writer.Write(true);
        writer.Write(line.Source);
        writer.Write7BitEncodedInt64(line.StartMs);
        writer.Write7BitEncodedInt64(line.DurationMs);
        writer.Write7BitEncodedInt(line.Phones.Length);
        writer.Write(line.Phones);
    }

    private static ImportedLine? ReadLine(BinaryReader reader)
    {
        bool hasLine = reader.ReadBoolean();
        if (!hasLine)
        {
            return null;
        }

        string source = reader.ReadString();
        long startMs = reader.Read7BitEncodedInt64();
        long durationMs = reader.Read7BitEncodedInt64();
        int phoneCount = Math.Clamp(reader.Read7BitEncodedInt(), 0, Files.TextFile.MaxLineLength);
        byte[] phones = reader.ReadBytes(phoneCount);
        return new ImportedLine(source, startMs, startMs + durationMs, phones);
    }

    private static BinaryReader Open(string path) =>
        new(new BufferedStream(new GZipStream(File.OpenRead(path), CompressionMode.Decompress), 1 << 16));

    private static T? UnlessDamaged<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or EndOfStreamException
                        or FormatException
                        or IOException { HResult: NegativeLength }
            )
        {
            return default;
        }
    }
}
