using NAudio.Wave;

namespace Anpi.Audio;

internal static class WavWriter
{
    /// <summary>Writes 16-bit mono.</summary>
    public static void Write(string path, IEnumerable<float[]> blocks)
    {
        using var writer = new WaveFileWriter(path, new WaveFormat(Sound.Rate, 16, 1));
        foreach (float[] block in blocks)
        {
            writer.Write(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Array.ConvertAll(block, Sound.ToInt16).AsSpan()));
        }
    }
}
