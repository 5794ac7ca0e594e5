using System.Runtime.InteropServices;
using NAudio.Wave;

namespace Anpi.Audio;

/// <summary>Writes 16-bit mono.</summary>
public static class WavWriter
{
    private const int MaxHeaderBytes = 64;

    public static void Write(string path, IEnumerable<float[]> blocks)
    {
        using FileStream file = File.Create(path);
        Write(file, blocks);
    }

    public static byte[] ToBytes(float[] samples)
    {
        // A stream that grew, or the samples converted in one piece, would leave several times the file as garbage.
        var bytes = new MemoryStream(MaxHeaderBytes + samples.Length * sizeof(short));
        Write(bytes, samples.Chunk(Sound.Rate));
        return bytes.ToArray();
    }

    private static void Write(Stream stream, IEnumerable<float[]> blocks)
    {
        using var writer = new WaveFileWriter(stream, new WaveFormat(Sound.Rate, 16, 1));
        foreach (float[] block in blocks)
        {
            short[] samples = Array.ConvertAll(block, Sound.ToInt16);
            writer.Write(MemoryMarshal.AsBytes(samples.AsSpan()));
        }
    }
}
