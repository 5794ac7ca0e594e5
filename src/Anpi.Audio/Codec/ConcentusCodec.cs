using Concentus;
using Concentus.Enums;
using Concentus.Structs;

namespace Anpi.Audio;

/// <summary>Opus in C#, which needs nothing installed.</summary>
internal sealed class ConcentusCodec : IOpusCodec
{
    private const int Complexity = 3;

    // Its own search for a native library misses Debian's, which has a version in its name.
    static ConcentusCodec() => OpusCodecFactory.AttemptToUseNativeLibrary = false;

    public IPacketEncoder NewEncoder(int bitsPerSecond)
    {
        IOpusEncoder encoder = OpusCodecFactory.CreateEncoder(Sound.Rate, 1, OpusApplication.OPUS_APPLICATION_AUDIO);
        encoder.Bitrate = bitsPerSecond;
        encoder.Complexity = Complexity;
        encoder.SignalType = OpusSignal.OPUS_SIGNAL_VOICE;
        return new Encoder(encoder);
    }

    public IPacketDecoder NewDecoder(int channels) => new Decoder(OpusCodecFactory.CreateDecoder(Sound.Rate, channels));

    private sealed class Encoder(IOpusEncoder encoder) : IPacketEncoder
    {
        public int DelaySamples => encoder.Lookahead;

        public int Encode(ReadOnlySpan<short> samples, Span<byte> packet) =>
            encoder.Encode(samples, samples.Length, packet, packet.Length);
    }

    private sealed class Decoder(IOpusDecoder decoder) : IPacketDecoder
    {
        private const int Damaged = -1;

        public int SamplesIn(ReadOnlySpan<byte> packet) => OpusPacketInfo.GetNumSamples(packet, Sound.Rate);

        public int Decode(ReadOnlySpan<byte> packet, Span<float> interleaved)
        {
            try
            {
                return decoder.Decode(packet, interleaved, interleaved.Length / decoder.NumChannels);
            }
            catch (Exception error) when (error is OpusException or ArgumentException or IndexOutOfRangeException)
            {
                return Damaged;
            }
        }
    }
}
