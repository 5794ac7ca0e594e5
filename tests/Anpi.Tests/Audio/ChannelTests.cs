using Anpi.Audio;

namespace Anpi.Tests;

public sealed class ChannelTests : IDisposable
{
    private const int Seconds = 12;

    private static readonly float[] Speech = Sample.Broadcast[..(Seconds * Sound.Rate)];
    private static readonly float[] OtherSpeech = Sample.Broadcast[^(Seconds * Sound.Rate)..];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("hum", 0)]
    [InlineData("hum", 1)]
    [InlineData("buzz", 0)]
    [InlineData("buzz", 1)]
    [InlineData("whistle", 1)]
    [InlineData("hiss", 1)]
    public void Speech_is_kept_when_the_other_side_has_a_louder_noise(string kind, int speechSide)
    {
        float[] noise = kind switch
        {
            "hum" => Sample.Tone(Seconds, 50),
            "buzz" => Array.ConvertAll(Sample.Tone(Seconds, 60), sample => MathF.CopySign(0.3f, sample)),
            "whistle" => Sample.Tone(Seconds, 1000),
            _ => Sample.Noise(Seconds, 0.5f),
        };
        float[] quiet = [.. Speech.Zip(Sample.Noise(Seconds, 0.005f, seed: 2), (voice, hiss) => voice / 4 + hiss)];
        var report = new SoundReport();

        float[] mono = Sound.Join(
            Converter.Convert(speechSide == 0 ? Stereo(quiet, noise) : Stereo(noise, quiet), report)
        );

        int settled = 2 * Sound.Rate;
        Assert.InRange(Math.Abs(Sample.Correlation(mono.AsSpan(settled), quiet.AsSpan(settled))), 0.97, 1.001);
        Assert.False(report.HasTwoProgrammes);
    }

    [Fact]
    public void One_voice_that_reaches_two_microphones_at_different_times_is_one_programme()
    {
        var report = new SoundReport();
        float[] mono = Sound.Join(Converter.Convert(Stereo(Speech, [.. Sample.Silence(0.005), .. Speech]), report));

        Assert.False(report.HasTwoProgrammes);
        Assert.True(Sample.Says(mono, Sample.Names[0]));
    }

    [Fact]
    public void A_file_with_a_programme_on_each_side_has_both_searched_and_is_stored_once()
    {
        string left = _scratch.Wav("left.wav", Array.ConvertAll(Speech, sample => sample / 3));
        string right = _scratch.Wav("right.wav", OtherSpeech);
        string both = _scratch.Path("both.wav");
        Assert.Equal(0, Tool.Run("ffmpeg", ["-i", left, "-i", right, "-filter_complex", "join=inputs=2", both]).Status);

        Archive.Recording stored = _scratch.Store(both);
        _scratch.Store(both);

        Archive.Recording other = new Archive.Intake(_scratch.Data).RightSideOf(stored)!;
        Assert.Equal(2, Archive.Recording.All(_scratch.Data).Length);
        Assert.True(Sample.Says(Sound.Join(stored.Read(0, 1000 * Seconds)), Sample.Names[0]));
        Assert.InRange(Sample.Correlation(Sound.Join(other.Read(0, 1000 * Seconds)), OtherSpeech), 0.7, 1);
    }

    internal static IEnumerable<RawBlock> Stereo(float[] left, float[] right) =>
        left.Zip(right)
            .SelectMany(pair => new[] { pair.First, pair.Second })
            .Chunk(Sound.Rate / 5)
            .Select(samples => new RawBlock(samples, Sound.Rate, Channels: 2));
}
