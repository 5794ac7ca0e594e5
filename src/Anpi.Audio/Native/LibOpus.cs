using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>
/// The system's libopus. A coder's state holds no pointer into itself, so it is kept in an ordinary array, and there is
/// nothing to free.
/// </summary>
internal sealed partial class LibOpus : IOpusCodec
{
    private const string Library = "libopus.so.0";

    // At 1 it takes a third less time, but spends fewer bits than it is given.
    private const int Complexity = 2;

    // From opus_defines.h.
    private const int ApplicationAudio = 2049;
    private const int SignalVoice = 3001;
    private const int SetBitrate = 4002;
    private const int SetComplexity = 4010;
    private const int SetSignal = 4024;
    private const int GetLookahead = 4027;

    public static bool IsInstalled => NativeLibrary.TryLoad(Library, out _);

    public IPacketEncoder NewEncoder(int bitsPerSecond)
    {
        byte[] state = new byte[opus_encoder_get_size(channels: 1)];
        Check(opus_encoder_init(state, Sound.Rate, channels: 1, ApplicationAudio));
        Check(opus_encoder_ctl(state, SetBitrate, bitsPerSecond));
        Check(opus_encoder_ctl(state, SetComplexity, Complexity));
        Check(opus_encoder_ctl(state, SetSignal, SignalVoice));
        Check(opus_encoder_ctl(state, GetLookahead, out int delaySamples));
        return new Encoder(state, delaySamples);
    }

    public IPacketDecoder NewDecoder(int channels)
    {
        byte[] state = new byte[opus_decoder_get_size(channels)];
        Check(opus_decoder_init(state, Sound.Rate, channels));
        return new Decoder(state, channels);
    }

    private static int Check(int result) =>
        result >= 0 ? result : throw new InvalidOperationException($"libopus failed with error {result}");

    [LibraryImport(Library)]
    private static partial int opus_encoder_get_size(int channels);

    [LibraryImport(Library)]
    private static partial int opus_encoder_init(Span<byte> state, int rate, int channels, int application);

    // It is variadic, but Linux passes integers and pointers to such a function as to any other, on x64 and on arm64.
    [LibraryImport(Library)]
    private static partial int opus_encoder_ctl(Span<byte> state, int request, int value);

    [LibraryImport(Library)]
    private static partial int opus_encoder_ctl(Span<byte> state, int request, out int value);

    [LibraryImport(Library)]
    private static partial int opus_encode(
        Span<byte> state,
        ReadOnlySpan<short> samples,
        int count,
        Span<byte> packet,
        int maxBytes
    );

    [LibraryImport(Library)]
    private static partial int opus_decoder_get_size(int channels);

    [LibraryImport(Library)]
    private static partial int opus_decoder_init(Span<byte> state, int rate, int channels);

    [LibraryImport(Library)]
    private static partial int opus_packet_get_nb_samples(ReadOnlySpan<byte> packet, int bytes, int rate);

    [LibraryImport(Library)]
    private static partial int opus_decode_float(
        Span<byte> state,
        ReadOnlySpan<byte> packet,
        int bytes,
        Span<float> interleaved,
        int maxCount,
        int correctErrors
    );

    private sealed class Encoder(byte[] state, int delaySamples) : IPacketEncoder
    {
        public int DelaySamples => delaySamples;

        public int Encode(ReadOnlySpan<short> samples, Span<byte> packet) =>
            Check(opus_encode(state, samples, samples.Length, packet, packet.Length));
    }

    private sealed class Decoder(byte[] state, int channels) : IPacketDecoder
    {
        public int SamplesIn(ReadOnlySpan<byte> packet) =>
            opus_packet_get_nb_samples(packet, packet.Length, Sound.Rate);

        public int Decode(ReadOnlySpan<byte> packet, Span<float> interleaved) =>
            opus_decode_float(
                state,
                packet,
                packet.Length,
                interleaved,
                interleaved.Length / channels,
                correctErrors: 0
            );
    }
}
