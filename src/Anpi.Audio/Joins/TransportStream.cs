using System.Buffers.Binary;

namespace Anpi.Audio;

/// <summary>
/// Follows the tables of an MPEG transport stream to find where the first programme's sound moves to another PID or
/// codec, as it may between two television programmes. ffmpeg stays with the PID that it began on.
/// </summary>
internal sealed class TransportStream
{
    private const byte Sync = 0x47;
    private const int PacketBytes = 188;
    private const int PacketHeaderBytes = 4;
    private const int StartsSectionFlag = 0x40;
    private const int HasAdaptationFlag = 0x20;
    private const int PidMask = 0x1FFF;
    private const int LengthMask = 0x0FFF;
    private const int ProgrammeListPid = 0;
    private const byte ProgrammeListTable = 0;
    private const byte ProgrammeMapTable = 2;

    // The parts of a section, in bytes.
    private const int SectionPrefixBytes = 3;
    private const int SectionHeaderBytes = 8;
    private const int ChecksumBytes = 4;
    private const int ProgrammeBytes = 4;
    private const int MapHeaderBytes = 4;
    private const int TrackHeaderBytes = 5;

    private readonly List<long> _joins = [];
    private readonly Section _list = new();
    private readonly Section _map = new();
    private int? _mapPid;
    private (int Pid, byte Type)? _sound;

    /// <summary>Recorders may add 4 bytes of time, or 16 of error correction, to each packet.</summary>
    private static ReadOnlySpan<int> Strides => [PacketBytes, PacketBytes + 4, PacketBytes + 16];

    /// <summary>MPEG-1 and MPEG-2 sound, AAC in ADTS and in LATM, AC-3 and E-AC-3.</summary>
    private static ReadOnlySpan<byte> SoundTypes => [0x03, 0x04, 0x0F, 0x11, 0x81, 0x87];

    /// <param name="head">At least five packets' worth.</param>
    public static bool Recognises(byte[] head)
    {
        foreach (int stride in Strides)
        {
            bool BeginsPackets(int first) => Enumerable.Range(0, 5).All(n => head[first + n * stride] == Sync);
            if (Enumerable.Range(0, stride).Any(BeginsPackets))
            {
                return !WavReader.Recognises(head);
            }
        }

        return false;
    }

    /// <returns>The places of the tables that announce a move, in order.</returns>
    public static List<long> Joins(Stream file)
    {
        var stream = new TransportStream();
        byte[] packet = new byte[PacketBytes];
        file.Position = 0;
        for (int next = file.ReadByte(); next >= 0; next = file.ReadByte())
        {
            if (next != Sync)
            {
                continue;
            }

            int count = file.ReadAtLeast(packet.AsSpan(1), PacketBytes - 1, throwOnEndOfStream: false);
            if (count == PacketBytes - 1)
            {
                stream.Take(packet, file.Position - PacketBytes);
            }
        }

        return stream._joins;
    }

    private static int Field(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadUInt16BigEndian(bytes[at..]);

    private static int? FirstMapPid(ReadOnlySpan<byte> programmes)
    {
        for (int at = 0; at + ProgrammeBytes <= programmes.Length; at += ProgrammeBytes)
        {
            // Programme 0 stands for the network's own table.
            if (Field(programmes, at) != 0)
            {
                return Field(programmes, at + 2) & PidMask;
            }
        }

        return null;
    }

    private static (int Pid, byte Type)? FirstSound(ReadOnlySpan<byte> map)
    {
        if (map.Length < MapHeaderBytes)
        {
            return null;
        }

        int at = MapHeaderBytes + (Field(map, 2) & LengthMask);
        while (at + TrackHeaderBytes <= map.Length)
        {
            if (SoundTypes.Contains(map[at]))
            {
                return (Field(map, at + 1) & PidMask, map[at]);
            }

            at += TrackHeaderBytes + (Field(map, at + 3) & LengthMask);
        }

        return null;
    }

    private void Take(ReadOnlySpan<byte> packet, long place)
    {
        int pid = Field(packet, 1) & PidMask;
        if (pid == ProgrammeListPid && _list.Add(packet, place, ProgrammeListTable) is { } programmes)
        {
            _mapPid = FirstMapPid(programmes);
        }
        else if (pid == _mapPid && _map.Add(packet, place, ProgrammeMapTable) is { } map)
        {
            FollowSound(FirstSound(map));
        }
    }

    private void FollowSound((int Pid, byte Type)? sound)
    {
        if (sound is null)
        {
            return;
        }

        if (_sound is not null && sound != _sound)
        {
            _joins.Add(_map.Place);
        }

        _sound = sound;
    }

    /// <summary>A table, gathered from the packets of one PID.</summary>
    private sealed class Section
    {
        private byte[]? _bytes;

        /// <summary>Where its first packet is in the file.</summary>
        public long Place { get; private set; }

        /// <returns>Its body, once it is whole and its checksum holds.</returns>
        public byte[]? Add(ReadOnlySpan<byte> packet, long place, byte table)
        {
            ReadOnlySpan<byte> payload = packet[PacketHeaderBytes..];
            if ((packet[3] & HasAdaptationFlag) != 0)
            {
                payload = AfterCountedBytes(payload);
            }

            if ((packet[1] & StartsSectionFlag) != 0)
            {
                payload = AfterCountedBytes(payload);
                _bytes = [];
                Place = place;
            }

            if (_bytes is null)
            {
                return null;
            }

            _bytes = [.. _bytes, .. payload];
            return TakeIfWhole(_bytes, table);
        }

        private static ReadOnlySpan<byte> AfterCountedBytes(ReadOnlySpan<byte> bytes) =>
            bytes.IsEmpty ? bytes : bytes[Math.Min(bytes.Length, 1 + bytes[0])..];

        private byte[]? TakeIfWhole(byte[] bytes, byte table)
        {
            if (bytes.Length < SectionPrefixBytes)
            {
                return null;
            }

            int length = SectionPrefixBytes + (Field(bytes, 1) & LengthMask);
            if (bytes.Length < length)
            {
                return null;
            }

            _bytes = null;
            bool isTable = bytes[0] == table && length >= SectionHeaderBytes + ChecksumBytes;
            bool isIntact = OggChecksum.Of(bytes.AsSpan(0, length), initial: uint.MaxValue) == 0;
            return isTable && isIntact ? bytes[SectionHeaderBytes..(length - ChecksumBytes)] : null;
        }
    }
}
