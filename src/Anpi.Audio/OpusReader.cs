using System.Text;
using Concentus;
using Concentus.Structs;

namespace Anpi.Audio;

/// <summary>
/// Decodes mono or stereo Ogg Opus at the product's rate. A damaged page becomes silence of the same length, so
/// what follows keeps its time. The caller owns the stream, which may still be growing.
/// </summary>
public sealed class OpusReader
{
    private const int GranulesPerSample = 48_000 / Sound.Rate,
        LongestPacket = Sound.Rate * 120 / 1000;
    private const int MaxHole = 600 * Sound.Rate,
        MaxPacketBytes = 1 << 24;

    private readonly Stream _stream;
    private readonly List<byte> _partial = [];
    private IOpusDecoder? _decoder;
    private uint _serial,
        _sequence;
    private int _channels,
        _preSkip;
    private long _decoded;

    /// <exception cref="InvalidDataException">The two header packets are not there.</exception>
    public OpusReader(Stream stream)
    {
        _stream = stream;
        Tags = ReadHeaders(OggPage.Read(stream));
    }

    public IReadOnlyDictionary<string, string> Tags { get; }

    /// <summary>Whether the stream's closing page has been read.</summary>
    public bool Ended { get; private set; }

    /// <summary>Samples read or skipped so far.</summary>
    public long Position => Math.Max(0, _decoded - _preSkip);

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length > 46 && head.StartsWith("OggS"u8) && head[28..].StartsWith("OpusHead"u8) && head[46] == 0;

    /// <summary>The sound of the pages that are there now; call again for more.</summary>
    /// <param name="skipBefore">Pages that end before this sample are passed over without decoding.</param>
    public IEnumerable<RawBlock> Blocks(long skipBefore = 0)
    {
        while (OggPage.Read(_stream) is { } page)
        {
            if ((page.Flags & OggPage.First) != 0 && Ended)
            {
                ReadHeaders(page);
            }
            else if (page.Serial == _serial)
            {
                bool afterDamage = page.Sequence != _sequence + 1;
                List<byte[]> packets = Packets(page);
                long end = page.Granule / GranulesPerSample;
                Ended = (page.Flags & OggPage.Last) != 0;
                if (page.Granule >= 0 && end - _preSkip < skipBefore)
                {
                    _decoded = end;
                    continue;
                }

                float[] samples = Sound.Join(packets.Select(Decode));
                long count = samples.Length / _channels,
                    hole = afterDamage ? Math.Clamp(end - count - _decoded, 0, MaxHole) : 0;
                if (hole > 0)
                {
                    yield return Advance(new float[hole * _channels], hole);
                }

                yield return Advance(
                    samples,
                    Ended && page.Granule >= 0 ? Math.Clamp(end - _decoded, 0, count) : count
                );
            }
        }
    }

    /// <summary>The length so far, without decoding.</summary>
    public long SkipToEnd()
    {
        _ = Blocks(skipBefore: long.MaxValue).Count();
        return Position;
    }

    private RawBlock Advance(float[] samples, long count)
    {
        long skipped = Math.Clamp(_preSkip - _decoded, 0, count);
        _decoded += count;
        return new RawBlock(samples[(int)(skipped * _channels)..(int)(count * _channels)], Sound.Rate, _channels);
    }

    private float[] Decode(byte[] packet)
    {
        try
        {
            int count =
                packet.Length == 0 ? 0 : Math.Clamp(OpusPacketInfo.GetNumSamples(packet, Sound.Rate), 0, LongestPacket);
            float[] samples = new float[count * _channels];
            return count == 0 || _decoder!.Decode(packet, samples, count) == count ? samples : [];
        }
        catch (Exception error) when (error is OpusException or ArgumentException)
        {
            throw new InvalidDataException("the Opus sound is damaged", error);
        }
    }

    private List<byte[]> Packets(OggPage page)
    {
        bool continued = (page.Flags & OggPage.Continued) != 0,
            lostStart = continued && page.Sequence != _sequence + 1;
        if (!continued || lostStart || _partial.Count > MaxPacketBytes)
        {
            _partial.Clear();
        }

        _sequence = page.Sequence;
        var packets = new List<byte[]>();
        int at = 0;
        foreach (byte size in page.Lacing)
        {
            _partial.AddRange(page.Body.AsSpan(at, size));
            at += size;
            if (size < 255)
            {
                packets.Add([.. _partial]);
                _partial.Clear();
            }
        }

        return lostStart ? [.. packets.Skip(1)] : packets;
    }

    private Dictionary<string, string> ReadHeaders(OggPage? first)
    {
        if (
            first is not { Body: { Length: >= 19 } head }
            || !head.AsSpan().StartsWith("OpusHead"u8)
            || head[9] is not (1 or 2)
        )
        {
            throw new InvalidDataException("the Ogg Opus header is damaged or cut short");
        }

        (_serial, _sequence, _channels, _decoded, Ended) = (first.Serial, first.Sequence, head[9], 0, false);
        _preSkip = BitConverter.ToUInt16(head, 10) / GranulesPerSample;
        OpusCodecFactory.AttemptToUseNativeLibrary = false;
        _decoder = OpusCodecFactory.CreateDecoder(Sound.Rate, _channels);
        while (OggPage.Read(_stream) is { } page)
        {
            if (page.Serial == _serial && Packets(page) is [byte[] packet, ..])
            {
                return ParseTags(packet);
            }
        }

        throw new InvalidDataException("the Ogg Opus file ends before its sound begins");
    }

    private static Dictionary<string, string> ParseTags(ReadOnlySpan<byte> packet)
    {
        var tags = new Dictionary<string, string>();
        // The vendor's name, the number of comments, then the comments, each after its length.
        for (int at = 8, field = 0; packet.StartsWith("OpusTags"u8) && at + 4 <= packet.Length; field++)
        {
            int size = field == 1 ? 0 : (int)Math.Min(BitConverter.ToUInt32(packet[at..]), packet.Length - at - 4);
            if (
                field > 1
                && Encoding.UTF8.GetString(packet.Slice(at + 4, size)).Split('=', 2) is [string key, string value]
            )
            {
                tags[key] = value;
            }

            at += 4 + size;
        }

        return tags;
    }
}
