namespace Anpi.Audio;

/// <summary>Encodes one Ogg Opus file (RFC 7845), handing each page to the stream in one write.</summary>
public sealed class OpusWriter
{
    /// <summary>The sound before the file's first sample that warms the codec up, so that files join without a click.</summary>
    public const int LeadIn = 3 * PacketSamples;

    private const int PacketSamples = Sound.Rate / 25;
    private const int PacketsPerPage = 12;
    private const int RadioBitsPerSecond = 16_000;
    private const int MaxPacketBytes = 400;

    private readonly Stream _stream;
    private readonly IPacketEncoder _encoder;
    private readonly List<byte[]> _packets = [];
    private readonly short[] _input = new short[PacketSamples];
    private readonly int _delaySamples;
    private readonly int _leadInSamples;
    private uint _pages;
    private long _samplesFed;

    public OpusWriter(
        Stream stream,
        IEnumerable<KeyValuePair<string, string>> tags,
        ReadOnlySpan<float> leadIn,
        int bitsPerSecond = RadioBitsPerSecond
    )
        : this(stream, tags, leadIn, IOpusCodec.Fastest, bitsPerSecond) { }

    internal OpusWriter(
        Stream stream,
        IEnumerable<KeyValuePair<string, string>> tags,
        ReadOnlySpan<float> leadIn,
        IOpusCodec codec,
        int bitsPerSecond = RadioBitsPerSecond
    )
    {
        _stream = stream;
        _encoder = codec.NewEncoder(bitsPerSecond);
        _delaySamples = _encoder.DelaySamples;
        _leadInSamples = leadIn.Length;

        byte[] headPage = NextPage(OggPage.First, granule: 0, [OpusHeaders.MonoHead(_leadInSamples + _delaySamples)]);
        byte[] tagsPage = NextPage(OggPage.NoFlags, granule: 0, [OpusHeaders.Tags(tags)]);
        _stream.Write([.. headPage, .. tagsPage]);
        Write(leadIn);
    }

    /// <summary>The samples that the stream holds; the rest wait for their page to fill.</summary>
    public long Written { get; private set; }

    public void Write(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            bool endedPacket = Feed(sample);
            if (endedPacket && _packets.Count == PacketsPerPage)
            {
                WritePage(OggPage.NoFlags, _samplesFed);
            }
        }
    }

    public void Finish()
    {
        long end = _samplesFed + _delaySamples;
        while (_samplesFed < end || _samplesFed % PacketSamples != 0)
        {
            Feed(0);
        }

        WritePage(OggPage.Last, end);
    }

    private bool Feed(float sample)
    {
        _input[_samplesFed % PacketSamples] = Sound.ToInt16(sample);
        _samplesFed++;
        if (_samplesFed % PacketSamples != 0)
        {
            return false;
        }

        byte[] packet = new byte[MaxPacketBytes];
        int length = _encoder.Encode(_input, packet);
        _packets.Add(packet[..length]);
        return true;
    }

    private void WritePage(byte flags, long samples)
    {
        _stream.Write(NextPage(flags, samples * OpusHeaders.GranulesPerSample, _packets));
        _packets.Clear();
        Written = samples - _delaySamples - _leadInSamples;
    }

    private byte[] NextPage(byte flags, long granule, IReadOnlyList<byte[]> packets)
    {
        var page = OggPage.Of(flags, granule, _pages, packets);
        _pages++;
        return page.ToBytes();
    }
}
