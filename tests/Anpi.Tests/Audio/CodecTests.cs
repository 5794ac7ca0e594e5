using Anpi.Audio;
using Anpi.Audio.Native;

namespace Anpi.Tests;

public class CodecTests
{
    private static readonly float[] Speech = [.. Sample.Message(0), .. Sample.Noise(1, 0.9f), .. Sample.Silence(1)];

    private static IOpusCodec Codec(bool isNative) => isNative ? new LibOpus() : new ConcentusCodec();

    private static byte[] Encode(IOpusCodec codec)
    {
        var file = new MemoryStream();
        var writer = new OpusWriter(file, [], [], codec);
        writer.Write(Speech);
        writer.Finish();
        return file.ToArray();
    }

    private static float[] Decode(byte[] file, IOpusCodec codec) =>
        Sound.Join(new OpusReader(new MemoryStream(file), codec).Blocks().Select(block => block.Samples));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void What_either_codec_stores_is_decoded_by_both_to_the_same_samples(bool isNative)
    {
        byte[] file = Encode(Codec(isNative));

        float[] decoded = Decode(file, new LibOpus());

        Assert.Equal(Speech.Length, decoded.Length);
        Assert.True(Sample.Says(decoded, Sample.Names[0]));
        Assert.Equal(Decode(file, new ConcentusCodec()), decoded);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_packet_whose_frames_outrun_it_is_damaged(bool isNative)
    {
        // Two frames of 20 ms, the first of which claims 200 bytes.
        byte[] packet = [0b01001_0_10, 200, 1, 2, 3];
        IPacketDecoder decoder = Codec(isNative).NewDecoder(channels: 1);

        Assert.Equal(40 * Sound.SamplesPerMs, decoder.SamplesIn(packet));
        Assert.True(decoder.Decode(packet, new float[40 * Sound.SamplesPerMs]) < 0);
    }
}
