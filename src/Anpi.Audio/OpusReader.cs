namespace Anpi.Audio;

/// <summary>
/// Decodes mono or stereo Ogg Opus at the product's rate. A damaged page becomes silence of the same length, so
/// what follows keeps its time. The caller owns the stream, which may still be growing.
/// </summary>
public sealed class OpusReader
{
    private const int MaxPacketSamples = 120 * Sound.SamplesPerMs;
    private const int MaxPacketBytes = 1 << 24;

    // All the holes together may last ten minutes, and as long again as the bytes so far would at 8 kbit/s. A few
    // pages with wild granules would otherwise make days of silence.
    private const int FreeHoleSamples = 600 * Sound.Rate;
    private const int HoleSamplesPerByte = Sound.Rate / 1000;

    // The first packet follows a page header and one byte of lacing.
    private const int FirstPacketAt = 28;

    private readonly Stream _stream;
    private readonly IOpusCodec _codec;
    private readonly List<byte> _partial = [];
    private readonly HashSet<uint> _companionSerials = [];
    private IPacketDecoder? _decoder;
    private uint _serial;
    private uint _sequence;
    private int _channels;
    private int _preSkip;
    private long _decoded;
    private long _holeSamples;
    private float[]? _pageSamples;

    /// <exception cref="InvalidDataException">The two header packets are not there.</exception>
    public OpusReader(Stream stream)
        : this(stream, IOpusCodec.Fastest) { }

    internal OpusReader(Stream stream, IOpusCodec codec)
    {
        _stream = stream;
        _codec = codec;
        Tags = ReadHeaders(OggPage.Read(stream));
    }

    public IReadOnlyDictionary<string, string> Tags { get; }

    /// <summary>Whether the stream's closing page has been read.</summary>
    public bool Ended { get; private set; }

    /// <summary>Samples read or skipped so far.</summary>
    public long Position => Math.Max(0, _decoded - _preSkip);

    /// <summary>The samples of lost pages, which were read as silence.</summary>
    internal long LostSamples { get; private set; }

    /// <summary>The size of the pages whose stream began with no header.</summary>
    internal long StrayBytes { get; private set; }

    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head.Length > FirstPacketAt
        && head.StartsWith(OggPage.CapturePattern)
        && OpusHeaders.HasPlainMapping(head[FirstPacketAt..]);

    /// <summary>The sound of the pages that are there now; call again for more.</summary>
    /// <param name="skipBefore">Pages that end before this sample are passed over without decoding.</param>
    public IEnumerable<RawBlock> Blocks(long skipBefore = 0)
    {
        // What is left of a page is kept in fields, since a caller may stop at any block and call again.
        while (true)
        {
            if (_holeSamples > 0)
            {
                long count = Math.Min(_holeSamples, Sound.Rate);
                _holeSamples -= count;
                yield return Advance(new float[count * _channels]);
            }
            else if (_pageSamples is { } samples)
            {
                _pageSamples = null;
                yield return Advance(samples);
            }
            else if (OggPage.Read(_stream) is { } page)
            {
                Take(page, skipBefore);
            }
            else
            {
                yield break;
            }
        }
    }

    /// <summary>The length so far, without decoding.</summary>
    public long SkipToEnd()
    {
        _ = Blocks(skipBefore: long.MaxValue).Count();
        return Position;
    }

    private bool FollowsLostPage(OggPage page) => page.Sequence != _sequence + 1;

    private void Take(OggPage page, long skipBefore)
    {
        bool beginsChainedStream = page.IsFirst && Ended;
        if (beginsChainedStream)
        {
            ReadHeaders(page);
        }
        else if (page.Serial == _serial)
        {
            TakeSound(page, skipBefore);
        }
        else
        {
            PassOver(page);
        }
    }

    private void TakeSound(OggPage page, long skipBefore)
    {
        bool afterDamage = FollowsLostPage(page);
        List<byte[]> packets = TakePackets(page);
        long end = page.Granule / OpusHeaders.GranulesPerSample;
        Ended = page.IsLast;
        if (page.EndsPacket && end - _preSkip < skipBefore)
        {
            _decoded = end;
            return;
        }

        float[] samples = Sound.Join(packets.Select(Decode));
        long count = samples.Length / _channels;
        if (afterDamage)
        {
            long allowed = FreeHoleSamples + HoleSamplesPerByte * _stream.Position - LostSamples;
            _holeSamples = Math.Clamp(end - count - _decoded, 0, allowed);
            LostSamples += _holeSamples;
        }

        // The last packet is padded, and the last page's granule tells where the sound ends.
        if (Ended && page.EndsPacket)
        {
            count = Math.Clamp(end - _decoded - _holeSamples, 0, count);
        }

        _pageSamples = samples[..(int)(count * _channels)];
    }

    private void PassOver(OggPage page)
    {
        if (page.IsFirst)
        {
            _companionSerials.Add(page.Serial);
        }
        else if (!_companionSerials.Contains(page.Serial))
        {
            StrayBytes += page.Body.Length;
        }
    }

    private RawBlock Advance(float[] samples)
    {
        long count = samples.Length / _channels;
        long skipped = Math.Clamp(_preSkip - _decoded, 0, count);
        _decoded += count;
        return new RawBlock(samples[(int)(skipped * _channels)..], Sound.Rate, _channels);
    }

    private float[] Decode(byte[] packet)
    {
        if (packet.Length == 0)
        {
            return [];
        }

        int count = Math.Clamp(_decoder!.SamplesIn(packet), 0, MaxPacketSamples);
        if (count == 0)
        {
            return [];
        }

        float[] samples = new float[count * _channels];
        int decoded = _decoder.Decode(packet, samples);
        if (decoded < 0)
        {
            throw new InvalidDataException("the Opus sound is damaged");
        }

        return decoded == count ? samples : [];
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
        _decoder = _codec.NewDecoder(_channels);
        while (OggPage.Read(_stream) is { } page)
        {
            if (page.Serial != _serial)
            {
                PassOver(page);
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
