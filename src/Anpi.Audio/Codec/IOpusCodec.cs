namespace Anpi.Audio;

/// <summary>Makes Opus packets from the product's sound, and sound from packets. Any thread may call.</summary>
internal interface IOpusCodec
{
    /// <summary>
    /// The system's libopus takes half the processor time of Concentus and leaves no garbage, but a box must record
    /// without it too. Both decode stored speech to the very same samples, so the choice never changes a message.
    /// </summary>
    static IOpusCodec Fastest { get; } = Native.LibOpus.IsInstalled ? new Native.LibOpus() : new ConcentusCodec();

    /// <summary>For mono speech.</summary>
    IPacketEncoder NewEncoder(int bitsPerSecond);

    IPacketDecoder NewDecoder(int channels);
}

/// <summary>The packets of one stream, in order. For one thread.</summary>
internal interface IPacketEncoder
{
    /// <summary>How much later a sample comes out of the decoder.</summary>
    int DelaySamples { get; }

    /// <returns>The packet's length in bytes.</returns>
    int Encode(ReadOnlySpan<short> samples, Span<byte> packet);
}

/// <summary>The packets of one stream, in order. For one thread.</summary>
internal interface IPacketDecoder
{
    /// <summary>The samples for each channel that a packet claims to hold; not positive when it makes no sense.</summary>
    int SamplesIn(ReadOnlySpan<byte> packet);

    /// <returns>The samples for each channel that were written; negative when the packet is damaged.</returns>
    int Decode(ReadOnlySpan<byte> packet, Span<float> interleaved);
}
