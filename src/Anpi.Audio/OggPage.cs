using System.Buffers.Binary;

namespace Anpi.Audio;

/// <summary>A page of an Ogg stream (RFC 3533).</summary>
/// <param name="Granule">For Opus, the 48 kHz samples decoded by the end of the page; -1 when no packet ends on it.</param>
internal sealed record OggPage(byte Flags, long Granule, uint Serial, uint Sequence, byte[] Lacing, byte[] Body)
{
    public const byte Continued = 1,
        First = 2,
        Last = 4;
    private const int HeaderSize = 27,
        ChecksumAt = 22;

    // Ogg's CRC is unreflected, unlike the one in System.IO.Hashing.
    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(value =>
                Enumerable.Range(0, 8).Aggregate((uint)value << 24, (crc, _) => crc << 1 ^ (crc >> 31) * 0x04C11DB7)
            ),
    ];

    public static OggPage Of(byte flags, long granule, uint sequence, IReadOnlyList<byte[]> packets) =>
        new(
            flags,
            granule,
            Serial: 1,
            sequence,
            [
                .. packets.SelectMany(packet =>
                    Enumerable.Repeat((byte)255, packet.Length / 255).Append((byte)(packet.Length % 255))
                ),
            ],
            [.. packets.SelectMany(packet => packet)]
        );

    /// <summary>
    /// The next sound page, skipping damage. With none left the stream stays where it was, so that a file that is
    /// still being written can be read on later.
    /// </summary>
    public static OggPage? Read(Stream stream)
    {
        long origin = stream.Position;
        Span<byte> window = stackalloc byte[1024];
        for (long at = origin; ; )
        {
            stream.Position = at;
            Span<byte> read = window[..stream.ReadAtLeast(window, window.Length, throwOnEndOfStream: false)];
            if (read.Length < HeaderSize)
            {
                stream.Position = origin;
                return null;
            }

            if (read.StartsWith("OggS"u8) && TryParse(stream, at, read) is { } page)
            {
                return page;
            }

            int next = read[1..].IndexOf("OggS"u8);
            at += next >= 0 ? next + 1 : read.Length - 3;
        }
    }

    public byte[] ToBytes()
    {
        byte[] bytes = [.. "OggS\0"u8, Flags, .. new byte[20], checked((byte)Lacing.Length), .. Lacing, .. Body];
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(6), Granule);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(14), Serial);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(18), Sequence);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(ChecksumAt), Checksum(bytes));
        return bytes;
    }

    private static OggPage? TryParse(Stream stream, long at, ReadOnlySpan<byte> head)
    {
        int bodyAt = HeaderSize + head[HeaderSize - 1];
        if (head.Length < bodyAt)
        {
            return null;
        }

        byte[] lacing = [.. head[HeaderSize..bodyAt]],
            bytes = new byte[bodyAt + lacing.Sum(size => size)];
        stream.Position = at;
        bool whole = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length;
        bytes.AsSpan(ChecksumAt, 4).Clear();
        return !whole || Checksum(bytes) != BinaryPrimitives.ReadUInt32LittleEndian(head[ChecksumAt..])
            ? null
            : new OggPage(
                head[5],
                BinaryPrimitives.ReadInt64LittleEndian(head[6..]),
                BinaryPrimitives.ReadUInt32LittleEndian(head[14..]),
                BinaryPrimitives.ReadUInt32LittleEndian(head[18..]),
                lacing,
                bytes[bodyAt..]
            );
    }

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = 0;
        foreach (byte value in bytes)
        {
            crc = crc << 8 ^ CrcTable[crc >> 24 ^ value];
        }

        return crc;
    }
}
