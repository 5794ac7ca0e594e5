using NAudio.Wave;
using NLayer;

namespace Anpi.Audio;

/// <summary>Decodes MP3 where there is no ffmpeg, as on the SD image. It is what stations' own files mostly are.</summary>
internal static class Mp3Reader
{
    private const int BlockFrames = 4096;

    // An encoder pads its frames, and a tag may look like one.
    private const double SlightSeconds = 1;

    /// <summary>An ID3 tag, or the header of a layer III frame.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.StartsWith("ID3"u8) || (head is [0xFF, byte second, ..] && (second & 0xE6) == 0xE2);

    /// <param name="lost">Told the seconds that are left out. The library stops at damage, and where another file was appended.</param>
    /// <exception cref="InvalidDataException">It cannot be read.</exception>
    public static IEnumerable<RawBlock> Blocks(Stream stream, Action<double> lost)
    {
        double secondsLeft = UnlessDamaged(() => SecondsIn(stream));
        stream.Position = 0;
        using MpegFile file = UnlessDamaged(() => new MpegFile(stream));
        while (UnlessDamaged(() => NextBlock(file)) is { Samples.Length: > 0 } block)
        {
            secondsLeft -= block.Seconds;
            yield return block;
        }

        if (secondsLeft > SlightSeconds)
        {
            lost(secondsLeft);
        }
    }

    /// <summary>By the headers of all its frames, wherever they are.</summary>
    private static double SecondsIn(Stream stream)
    {
        // The frames are looked for a byte at a time. The buffer is not disposed of, since that would close the stream.
        var buffered = new BufferedStream(stream);
        Id3v2Tag.ReadTag(buffered);
        double seconds = 0;
        while (Mp3Frame.LoadFromStream(buffered, readData: false) is { } frame)
        {
            seconds += (double)frame.SampleCount / frame.SampleRate;
        }

        return seconds;
    }

    private static RawBlock NextBlock(MpegFile file)
    {
        float[] samples = new float[BlockFrames * file.Channels];
        int count = file.ReadSamples(samples, 0, samples.Length);
        return new RawBlock(samples[..count], file.SampleRate, file.Channels);
    }

    /// <summary>The library has no exception of its own for bad input.</summary>
    private static T UnlessDamaged<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not IOException or EndOfStreamException)
        {
            throw new InvalidDataException(
                "the MP3 is damaged, and ffmpeg, which may read more of it, is missing",
                error
            );
        }
    }
}
