using Concentus;
using Concentus.Structs;

namespace Anpi.Audio;

/// <summary>
/// Decodes mono or stereo Ogg Opus at the product's rate. A damaged page becomes silence of the same length, so
/// what follows keeps its time. The caller owns the stream, which may still be growing.
/// </summary>
public sealed class OpusReader
{
    private const int MaxPacketSamples = 120 * Sound.SamplesPerMs;
    private const int MaxHoleSamples = 600 * Sound.Rate;
    private const int MaxPacketBytes = 1 << 24;

    // The first packet follows a page header and one byte of lacing.
    private const int FirstPacketAt = 28;

    private readonly Stream _stream;
    private readonly List<byte> _partial = [];
    private IOpusDecoder? _decoder;
    private uint _serial;
    private uint _sequence;
    private int _channels;
    private int _preSkip;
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
        head.Length > FirstPacketAt
        && head.StartsWith(OggPage.CapturePattern)
        && OpusHeaders.HasPlainMapping(head[FirstPacketAt..]);

    /// <summary>The sound of the pages that are there now; call again for more.</summary>
    /// <param name="skipBefore">Pages that end before this sample are passed over without decoding.</param>
    public IEnumerable<RawBlock> Blocks(long skipBefore = 0)
    {
        while (OggPage.Read(_stream) is { } page)
        {
            bool beginsChainedStream = page.IsFirst && Ended;
            if (beginsChainedStream)
            {
                ReadHeaders(page);
                continue;
            }

            if (page.Serial != _serial)
            {
                continue;
            }

            bool afterDamage = FollowsLostPage(page);
            List<byte[]> packets = TakePackets(page);
            long end = page.Granule / OpusHeaders.GranulesPerSample;
            Ended = page.IsLast;
            if (page.EndsPacket && end - _preSkip < skipBefore)
            {
                _decoded = end;
                continue;
            }

            float[] samples = Sound.Join(packets.Select(Decode));
            long count = samples.Length / _channels;
            long hole = afterDamage ? Math.Clamp(end - count - _decoded, 0, MaxHoleSamples) : 0;
            if (hole > 0)
            {
                yield return Advance(new float[hole * _channels], hole);
            }

            // The last packet is padded, and the last page's granule tells where the sound ends.
            if (Ended && page.EndsPacket)
            {
                count = Math.Clamp(end - _decoded, 0, count);
            }

            yield return Advance(samples, count);
        }
    }

    /// <summary>The length so far, without decoding.</summary>
    public long SkipToEnd()
    {
        _ = Blocks(skipBefore: long.MaxValue).Count();
        return Position;
    }

    private bool FollowsLostPage(OggPage page) => page.Sequence != _sequence + 1;

    private RawBlock Advance(float[] samples, long count)
    {
        long skipped = Math.Clamp(_preSkip - _decoded, 0, count);
        _decoded += count;
        return new RawBlock(samples[(int)(skipped * _channels)..(int)(count * _channels)], Sound.Rate, _channels);
    }

    private float[] Decode(byte[] packet)
    {
        if (packet.Length == 0)
        {
            return [];
        }

        try
        {
            int count = Math.Clamp(OpusPacketInfo.GetNumSamples(packet, Sound.Rate), 0, MaxPacketSamples);
            if (count == 0)
            {
                return [];
            }

            float[] samples = new float[count * _channels];
            int decoded = _decoder!.Decode(packet, samples, count);
            return decoded == count ? samples : [];
        }
        catch (Exception error) when (error is OpusException or ArgumentException)
        {
            throw new InvalidDataException("the Opus sound is damaged", error);
        }
    }

    /// <summary>The packets that end on this page. One that goes on is kept for the next.</summary>
    private List<byte[]> TakePackets(OggPage page)
    {
        bool lostStart = page.ContinuesPacket && FollowsLostPage(page);
        if (!page.ContinuesPacket || lostStart || _partial.Count > MaxPacketBytes)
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
            if (size < OggPage.FullSegmentBytes)
            {
                packets.Add([.. _partial]);
                _partial.Clear();
            }
        }

        return lostStart ? [.. packets.Skip(1)] : packets;
    }

    private Dictionary<string, string> ReadHeaders(OggPage? first)
    {
        if (first is null || !OpusHeaders.IsMonoOrStereo(first.Body))
        {
            throw new InvalidDataException("the Ogg Opus header is damaged or cut short");
        }

        _serial = first.Serial;
        _sequence = first.Sequence;
        _channels = OpusHeaders.Channels(first.Body);
        _preSkip = OpusHeaders.PreSkipSamples(first.Body);
        _decoded = 0;
        Ended = false;
        OpusCodecFactory.AttemptToUseNativeLibrary = false;
        _decoder = OpusCodecFactory.CreateDecoder(Sound.Rate, _channels);
        while (OggPage.Read(_stream) is { } page)
        {
            if (page.Serial != _serial)
            {
                continue;
            }

            List<byte[]> packets = TakePackets(page);
            if (packets.Count > 0)
            {
                return OpusHeaders.ParseTags(packets[0]);
            }
        }

        throw new InvalidDataException("the Ogg Opus file ends before its sound begins");
    }
}
