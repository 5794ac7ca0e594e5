using System.Text;
using Concentus;
using Concentus.Enums;

namespace Anpi.Audio;

/// <summary>Encodes one Ogg Opus file (RFC 7845) at about 16 kbit/s, handing each page to the stream in one write.</summary>
public sealed class OpusWriter
{
    /// <summary>The sound before the file's first sample that warms the codec up, so that files join without a click.</summary>
    public const int LeadIn = 3 * Packet;

    private const int Packet = Sound.Rate / 25,
        PacketsPerPage = 12,
        Bitrate = 16_000,
        Complexity = 3;
    private const int GranulesPerSample = 48_000 / Sound.Rate;

    private readonly Stream _stream;
    private readonly IOpusEncoder _encoder;
    private readonly List<byte[]> _packets = [];
    private readonly short[] _input = new short[Packet];
    private readonly int _delay,
        _leadIn;
    private uint _pages;
    private long _fed;

    public OpusWriter(Stream stream, IEnumerable<KeyValuePair<string, string>> tags, ReadOnlySpan<float> leadIn)
    {
        _stream = stream;
        OpusCodecFactory.AttemptToUseNativeLibrary = false;
        _encoder = OpusCodecFactory.CreateEncoder(Sound.Rate, 1, OpusApplication.OPUS_APPLICATION_AUDIO);
        (_encoder.Bitrate, _encoder.Complexity, _encoder.SignalType) = (
            Bitrate,
            Complexity,
            OpusSignal.OPUS_SIGNAL_VOICE
        );
        (_delay, _leadIn) = (_encoder.Lookahead, leadIn.Length);

        short preSkip = (short)((leadIn.Length + _delay) * GranulesPerSample);
        string[] comments = [.. tags.Select(tag => $"{tag.Key}={tag.Value}")];
        byte[] head =
        [
            .. "OpusHead"u8,
            1,
            1,
            .. BitConverter.GetBytes(preSkip),
            .. BitConverter.GetBytes(Sound.Rate),
            0,
            0,
            0,
        ];
        byte[] text =
        [
            .. "OpusTags"u8,
            .. Counted("Anpi"),
            .. BitConverter.GetBytes(comments.Length),
            .. comments.SelectMany(Counted),
        ];
        _stream.Write([
            .. OggPage.Of(OggPage.First, 0, _pages++, [head]).ToBytes(),
            .. OggPage.Of(0, 0, _pages++, [text]).ToBytes(),
        ]);
        Write(leadIn);
    }

    /// <summary>The samples that the stream holds; the rest wait for their page to fill.</summary>
    public long Written { get; private set; }

    public void Write(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            if (Feed(sample) && _packets.Count == PacketsPerPage)
            {
                WritePage(0, _fed);
            }
        }
    }

    public void Finish()
    {
        long end = _fed + _delay;
        while (_fed < end || _fed % Packet != 0)
        {
            Feed(0);
        }

        WritePage(OggPage.Last, end);
    }

    private bool Feed(float sample)
    {
        _input[_fed++ % Packet] = Sound.ToInt16(sample);
        if (_fed % Packet != 0)
        {
            return false;
        }

        byte[] packet = new byte[400];
        _packets.Add(packet[.._encoder.Encode(_input, Packet, packet, packet.Length)]);
        return true;
    }

    private void WritePage(byte flags, long samples)
    {
        _stream.Write(OggPage.Of(flags, samples * GranulesPerSample, _pages++, _packets).ToBytes());
        _packets.Clear();
        Written = samples - _delay - _leadIn;
    }

    private static byte[] Counted(string text) =>
        [.. BitConverter.GetBytes(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)];
}
