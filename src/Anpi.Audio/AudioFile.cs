using Anpi.Files;

namespace Anpi.Audio;

/// <summary>A user's sound file, known by its content and never by its extension.</summary>
public static class AudioFile
{
    /// <summary>Streams the file as the product's sound.</summary>
    /// <exception cref="BadInputException">While enumerating, if the file holds no sound that can be read.</exception>
    public static IEnumerable<float[]> Read(string path)
    {
        using FileStream file = InputFile.Open(path);
        using IEnumerator<float[]> blocks = Converter.Convert(Decode(file)).GetEnumerator();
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

    /// <summary>It is an iterator so that a bad header, too, is thrown inside <see cref="MoveNext"/>.</summary>
    private static IEnumerable<RawBlock> Decode(FileStream file)
    {
        foreach (RawBlock block in OpenByContent(file))
        {
            yield return block;
        }
    }

    private static IEnumerable<RawBlock> OpenByContent(FileStream file)
    {
        byte[] head = new byte[64];
        int count = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        file.Position = 0;
        if (count == 0)
        {
            throw new InvalidDataException("the file is empty");
        }

        if (WavReader.Recognises(head))
        {
            var wav = new WavReader(file);
            if (wav.IsPlain)
            {
                return wav.Blocks();
            }
        }

        return OpusReader.Recognises(head) ? new OpusReader(file).Blocks() : Ffmpeg.Decode(file.Name);
    }
}
