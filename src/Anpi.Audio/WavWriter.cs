using System.Runtime.InteropServices;
using NAudio.Wave;

namespace Anpi.Audio;

/// <summary>Writes 16-bit mono.</summary>
public static class WavWriter
{
    public static void Write(string path, IEnumerable<float[]> blocks)
    {
        using FileStream file = File.Create(path);
        Write(file, blocks);
    }

    public static byte[] ToBytes(float[] samples)
    {
        var bytes = new MemoryStream();
        Write(bytes, [samples]);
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
