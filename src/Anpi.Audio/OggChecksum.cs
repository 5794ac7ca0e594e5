namespace Anpi.Audio;

/// <summary>Ogg's CRC-32. It is unreflected, unlike the one in System.IO.Hashing.</summary>
internal static class OggChecksum
{
    private const uint Polynomial = 0x04C11DB7;
    private const uint TopBit = 1u << 31;

    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(Remainder)];

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte value in bytes)
        {
            crc = (crc << 8) ^ Table[(crc >> 24) ^ value];
        }

        return crc;
    }

    private static uint Remainder(int topByte)
    {
        uint crc = (uint)topByte << 24;
        for (int bit = 0; bit < 8; bit++)
        {
            bool carries = (crc & TopBit) != 0;
            crc = carries ? (crc << 1) ^ Polynomial : crc << 1;
        }

        return crc;
    }
}
