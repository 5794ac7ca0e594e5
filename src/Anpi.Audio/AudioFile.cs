using Anpi.Files;

namespace Anpi.Audio;

/// <summary>A user's sound file, known by its content and never by its extension.</summary>
public static class AudioFile
{
    /// <summary>Streams the file as the product's sound.</summary>
    /// <exception cref="BadInputException">While enumerating, if a part of the file cannot be read.</exception>
    public static IEnumerable<float[]> Read(string path) => Read(path, report: null, channel: null);

    /// <summary>Streams what can be read of the file, and reports the rest.</summary>
    /// <param name="report">Without one, a part that cannot be read refuses the whole file.</param>
    /// <param name="channel">The only channel to take; null for those with speech.</param>
    /// <exception cref="BadInputException">While enumerating, if the file holds no sound that can be read.</exception>
    public static IEnumerable<float[]> Read(string path, SoundReport? report, int? channel)
    {
        using FileStream file = InputFile.Open(path);
        IEnumerable<RawBlock> raw = new FileDecoder(file, report).Blocks();
        if (channel is int only)
        {
            raw = raw.Select(block => block.Channel(only));
        }

        using IEnumerator<float[]> blocks = Converter.Convert(raw, report).GetEnumerator();
        long samples = 0;
        while (MoveNext(blocks, path))
        {
            samples += blocks.Current.Length;
            yield return blocks.Current;
        }

        if (samples == 0)
        {
            throw new BadInputException($"{path}: the file holds no sound");
        }
    }

    /// <summary>The whole file, refused as soon as it passes <paramref name="maxSeconds"/>.</summary>
    public static float[] ReadShort(string path, int maxSeconds)
    {
        long samples = 0;
        List<float[]> blocks = [];
        foreach (float[] block in Read(path))
        {
            samples += block.Length;
            if (samples > maxSeconds * Sound.Rate)
            {
                throw new BadInputException($"{path}: longer than the limit of {maxSeconds} seconds");
            }

            blocks.Add(block);
        }

        return Sound.Join(blocks);
    }

    private static bool MoveNext(IEnumerator<float[]> blocks, string path)
    {
        try
        {
            return blocks.MoveNext();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new BadInputException($"{path}: {error.Message}", error);
        }
    }
}
