namespace Anpi.Audio;

/// <summary>Ogg's CRC-32. It is unreflected, unlike the one in System.IO.Hashing.</summary>
internal static class OggChecksum
{
    private const uint Polynomial = 0x04C11DB7;
    private const uint TopBit = 1u << 31;

    private static readonly uint[] Table = [.. Enumerable.Range(0, 256).Select(Remainder)];

    /// <param name="initial">With all ones, it is the CRC of a transport stream's tables.</param>
    public static uint Of(ReadOnlySpan<byte> bytes, uint initial = 0)
    {
        uint crc = initial;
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
