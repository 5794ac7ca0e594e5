using Anpi.Audio;

namespace Anpi.Tests;

public class SignalTests
{
    [Fact]
    public void Resampling_keeps_speech_frequencies_and_removes_what_would_alias()
    {
        static float Level(double hertz) =>
            Sound.Rms(
                Sound
                    .Join(Converter.Convert([new RawBlock(Sample.Tone(1, hertz, 44_100), 44_100, 1)]))
                    .AsSpan(1000, 14_000)
            );
        Assert.InRange(Level(6000), 0.34, 0.36);
        Assert.InRange(Level(10_000), 0, 0.001);
    }

    [Fact]
    public void Levelling_gives_the_same_samples_for_any_chunking_and_any_input_level()
    {
        float[] speech = Sample.Broadcast[..200_000];
        float[] whole = Sound.Join(Leveller.Level([speech]));

        Assert.Equal(whole, Sound.Join(Leveller.Level(speech.Chunk(777))));
        Assert.InRange(
            Sample.Correlation(whole, Sound.Join(Leveller.Level([Array.ConvertAll(speech, sample => sample / 300)]))),
            0.9999,
            1.0001
        );
        Assert.InRange(Sound.Peak(whole), 0.59, 0.601);
    }

    [Fact]
    public void Quiet_and_loud_messages_play_at_one_loudness_without_clipping()
    {
        float[] quiet = Loudness.Even(Array.ConvertAll(Sample.Message(0), sample => sample / 20));
        float[] loud = Loudness.Even(Sample.Message(1));
        Assert.InRange(Sound.Rms(quiet) / Sound.Rms(loud), 0.8, 1.25);
        Assert.InRange(Sound.Peak(quiet), 0.3, 1);
    }

    [Theory]
    [InlineData(0.001f)]
    [InlineData(0.08f)]
    public void A_question_ends_about_a_second_after_its_speech_and_not_at_a_pause_within_it(float noise)
    {
        float[] name = Sample.Question()[4800..^4800];
        float[] speech = [.. Sample.Silence(1.5), .. name, .. Sample.Silence(0.5), .. name];
        var endpointer = new Endpointer();
        int heard = 0;
        foreach (
            float[] block in Sample
                .Noise(9, noise)
                .Select((hiss, n) => hiss + speech.ElementAtOrDefault(n))
                .Chunk(320)
                .TakeWhile(_ => !endpointer.HasPaused)
        )
        {
            endpointer.Push(block);
            heard += block.Length;
        }

        Assert.InRange((heard - speech.Length) / (double)Sound.Rate, 0.5, 1.2);
    }

    [Fact]
    public void A_radio_command_that_fails_is_reported_in_its_own_words()
    {
        using var input = new CommandInput(
            "echo No supported devices found. >&2; head -c 3200 /dev/zero; sleep 0.3",
            Sound.Rate
        );
        Assert.Equal(1600, input.Read()!.Value.Samples.Length);
        Assert.Contains("No supported devices", Assert.Throws<IOException>(() => input.Read()).Message);
    }
}
