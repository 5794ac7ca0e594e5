using Anpi.Archive;
using Anpi.Audio;
using Anpi.Demo;
using Anpi.Device;

namespace Anpi.Tests;

public sealed class RolloverTests
{
    private const long HourMs = 3_600_000;

    [Theory]
    [InlineData(5, 40, 60, 0, false)]
    [InlineData(7, 2, 60, 5, true)]
    [InlineData(7, 0, 60, 5, false)]
    [InlineData(7, 2, 10, 5, false)]
    [InlineData(7, 2, 60, 20, false)]
    [InlineData(7, 31, 0, 0, true)]
    [InlineData(13, 2, 0, 0, true)]
    [InlineData(13, 0, 0, 0, false)]
    [InlineData(24, 0, 0, 0, true)]
    public void A_recording_ends_in_a_pause_with_no_news_near_it_and_asks_less_as_it_grows(
        int hours,
        int pauseSeconds,
        int lullSeconds,
        int lagSeconds,
        bool isDue
    )
    {
        var rollover = new Rollover(Rollover.UsualLength);
        rollover.Hear(Sample.Tone(1, hertz: 300));
        rollover.Hear(Sample.Silence(pauseSeconds));
        long heardMs = hours * HourMs - 1000 * lagSeconds;

        Assert.Equal(isDue, rollover.IsDue(hours * HourMs, new TimeRange(heardMs - 1000 * lullSeconds, heardMs)));
    }

    [Fact]
    public void The_service_rolls_over_after_the_messages_and_loses_no_sound()
    {
        using var scratch = new Scratch();
        using var isReady = new ManualResetEventSlim();
        float[] sound = [.. Sample.Message(0), .. Sample.Message(1), .. Sample.Silence(33), .. Sample.Message(3)];
        IEnumerable<float[]> Radio()
        {
            isReady.Wait();
            foreach (float[] block in sound.Chunk(Sound.Rate / 10))
            {
                yield return block;
            }
        }

        using (var box = new FileBox(new Settings { Data = scratch.DataPath }, new FileRadio(Radio()), _ => { }))
        {
            box.Appliance.Stations.All[0].Recorder.Rollover = new Rollover(dueAfter: TimeSpan.FromSeconds(30));
            isReady.Set();
            Tool.WaitFor(() => box.Appliance.HasCaughtUp);
        }

        long recordedMs = Recording.All(scratch.Data).Sum(recording => recording.Extent().EndMs);
        Assert.Equal([1, 1, 2], scratch.Messages.Select(message => message.Recording));
        Assert.Equal(sound.Length / Sound.SamplesPerMs, recordedMs, tolerance: 1.0);
    }
}
