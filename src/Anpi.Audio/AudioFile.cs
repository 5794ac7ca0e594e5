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
        while (true)
        {
            try
            {
                if (!blocks.MoveNext())
                {
                    break;
                }
            }
            catch (Exception error) when (error is InvalidDataException or IOException)
            {
                throw new BadInputException($"{path}: {error.Message}", error);
            }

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
        return Sound.Join(
            Read(path)
                .Select(block =>
                    (samples += block.Length) <= maxSeconds * Sound.Rate
                        ? block
                        : throw new BadInputException($"{path}: longer than the limit of {maxSeconds} seconds")
                )
        );
    }

    private static IEnumerable<RawBlock> Decode(FileStream file)
    {
        byte[] head = new byte[64];
        int count = file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        file.Position = 0;
        IEnumerable<RawBlock> blocks =
            count == 0 ? throw new InvalidDataException("the file is empty")
            : WavReader.Recognises(head) && new WavReader(file) is { IsPlain: true } wav ? wav.Blocks()
            : OpusReader.Recognises(head) ? new OpusReader(file).Blocks()
            : Ffmpeg.Decode(file.Name);
        foreach (RawBlock block in blocks)
        {
            yield return block;
        }
    }
}
