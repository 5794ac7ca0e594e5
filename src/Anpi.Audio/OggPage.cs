using System.Buffers.Binary;

namespace Anpi.Audio;

/// <summary>A page of an Ogg stream (RFC 3533).</summary>
/// <param name="Granule">For Opus, the 48 kHz samples decoded by the end of the page; -1 when no packet ends on it.</param>
internal sealed record OggPage(byte Flags, long Granule, uint Serial, uint Sequence, byte[] Lacing, byte[] Body)
{
    public const byte NoFlags = 0;
    public const byte Continued = 1;
    public const byte First = 2;
    public const byte Last = 4;

    /// <summary>A packet is laced as segments of this size, and ends with a shorter one.</summary>
    public const byte FullSegmentBytes = 255;

    // The places of the header's fields, in bytes.
    private const int FlagsAt = 5;
    private const int GranuleAt = 6;
    private const int SerialAt = 14;
    private const int SequenceAt = 18;
    private const int ChecksumAt = 22;
    private const int SegmentCountAt = 26;
    private const int HeaderSize = 27;

    public bool ContinuesPacket => (Flags & Continued) != 0;

    public bool IsFirst => (Flags & First) != 0;

    public bool IsLast => (Flags & Last) != 0;

    public bool EndsPacket => Granule >= 0;

    public static ReadOnlySpan<byte> CapturePattern => "OggS"u8;

    public static OggPage Of(byte flags, long granule, uint sequence, IReadOnlyList<byte[]> packets)
    {
        byte[] lacing = [.. packets.SelectMany(LacingOf)];
        byte[] body = [.. packets.SelectMany(packet => packet)];
        return new OggPage(flags, granule, Serial: 1, sequence, lacing, body);
    }

    /// <summary>
    /// The next sound page, skipping damage. With none left the stream stays where it was, so that a file that is
    /// still being written can be read on later.
    /// </summary>
    public static OggPage? Read(Stream stream)
    {
        long origin = stream.Position;
        Span<byte> window = stackalloc byte[1024];
        long at = origin;
        while (true)
        {
            stream.Position = at;
            int count = stream.ReadAtLeast(window, window.Length, throwOnEndOfStream: false);
            Span<byte> read = window[..count];
            if (read.Length < HeaderSize)
            {
                stream.Position = origin;
                return null;
            }

            OggPage? page = read.StartsWith(CapturePattern) ? TryParse(stream, at, read) : null;
            if (page is not null)
            {
                return page;
            }

            // The end of the window may hold the beginning of a pattern, so it is read again.
            int next = read[1..].IndexOf(CapturePattern);
            at += next >= 0 ? next + 1 : read.Length - (CapturePattern.Length - 1);
        }
    }

    public byte[] ToBytes()
    {
        byte[] bytes = [.. new byte[HeaderSize], .. Lacing, .. Body];
        CapturePattern.CopyTo(bytes);
        bytes[FlagsAt] = Flags;
        BinaryPrimitives.WriteInt64LittleEndian(bytes.AsSpan(GranuleAt), Granule);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(SerialAt), Serial);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(SequenceAt), Sequence);
        bytes[SegmentCountAt] = checked((byte)Lacing.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(ChecksumAt), OggChecksum.Of(bytes));
        return bytes;
    }

    private static IEnumerable<byte> LacingOf(byte[] packet)
    {
        (int fullSegments, int rest) = Math.DivRem(packet.Length, FullSegmentBytes);
        return Enumerable.Repeat(FullSegmentBytes, fullSegments).Append((byte)rest);
    }

    private static OggPage? TryParse(Stream stream, long at, ReadOnlySpan<byte> head)
    {
        int bodyAt = HeaderSize + head[SegmentCountAt];
        if (head.Length < bodyAt)
        {
            return null;
        }

        byte[] lacing = [.. head[HeaderSize..bodyAt]];
        byte[] bytes = new byte[bodyAt + lacing.Sum(size => size)];
        stream.Position = at;
        int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (count < bytes.Length)
        {
            return null;
        }

        // The checksum covers the page with zeros in its own place.
        bytes.AsSpan(ChecksumAt, sizeof(uint)).Clear();
        if (OggChecksum.Of(bytes) != BinaryPrimitives.ReadUInt32LittleEndian(head[ChecksumAt..]))
        {
            return null;
        }

        return new OggPage(
            head[FlagsAt],
            BinaryPrimitives.ReadInt64LittleEndian(head[GranuleAt..]),
            BinaryPrimitives.ReadUInt32LittleEndian(head[SerialAt..]),
            BinaryPrimitives.ReadUInt32LittleEndian(head[SequenceAt..]),
            lacing,
            bytes[bodyAt..]
        );
    }
}
