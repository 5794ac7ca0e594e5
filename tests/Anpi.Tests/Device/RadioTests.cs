using System.Buffers.Binary;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Tests;

public sealed class RadioTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly SteppedTime _time = new();
    private readonly Faults _faults = new(_ => { });

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(32_000, true)]
    [InlineData(8000, true)]
    [InlineData(14_700, true)]
    [InlineData(16_000, false)]
    public void A_command_with_the_wrong_rate_is_a_fault_within_half_a_minute(int sentRate, bool isFault)
    {
        using Radio radio = RadioOn(() => new CommandInput("cat /dev/zero", Sound.Rate));
        RadioFeed feed = radio.Feed(side: null, _faults);
        while (_time.Seconds < 30)
        {
            radio.Round(CancellationToken.None);
            Assert.True(feed.TryTake(out RawBlock? block, waitMs: 0));
            _time.Seconds += (double)block!.Value.Samples.Length / sentRate;
        }

        Assert.Equal(isFault ? [Fault.BadSignal] : [], _faults.Kinds);
    }

    [Fact]
    public void A_stream_that_comes_in_bursts_has_the_right_rate()
    {
        var pace = new PaceCheck();
        for (int block = 0; block < 1200; block++)
        {
            int segment = Math.Max(0, block / 60 - 3);
            pace.Add(seconds: 0.1, Sound.Rate, nowMs: 6000 * segment);
            Assert.Null(pace.Problem);
        }
    }

    [Theory]
    [InlineData("clipped", "clipping")]
    [InlineData("clipped before the card", "clipping")]
    [InlineData("big-endian", "16-bit")]
    public void Lasting_clipping_or_garbage_is_a_fault_until_the_sound_is_good(string kind, string words)
    {
        Converter<float, float> spoil = kind switch
        {
            "clipped" => sample => Math.Clamp(20 * sample, -1, 1),
            "clipped before the card" => sample => Math.Clamp(20 * sample, -0.4f, 0.4f),
            _ => sample => BinaryPrimitives.ReverseEndianness(Sound.ToInt16(sample)) / 32768f,
        };
        float[] speech = Sample.Broadcast[..(30 * Sound.Rate)];
        var signal = new SignalCheck();

        signal.Add(new RawBlock(Array.ConvertAll(speech[..(8 * Sound.Rate)], spoil), Sound.Rate, 1));
        signal.Add(new RawBlock(speech, Sound.Rate, 1));
        Assert.Null(signal.Problem);
        signal.Add(new RawBlock(Array.ConvertAll(speech, spoil), Sound.Rate, 1));
        Assert.Contains(words, signal.Problem);
        signal.Add(new RawBlock(speech, Sound.Rate, 1));
        Assert.Null(signal.Problem);
    }

    [Fact]
    public void A_second_programme_is_a_fault_but_a_loud_hum_beside_the_speech_is_none()
    {
        static string? ProblemWith(float[] right)
        {
            var signal = new SignalCheck();
            foreach (RawBlock block in ChannelTests.Stereo(Sample.Broadcast, right))
            {
                signal.Add(block);
            }

            return signal.Problem;
        }

        Assert.Contains("its own programme", ProblemWith(Sample.Broadcast[^(30 * Sound.Rate)..]));
        Assert.Null(ProblemWith(Sample.Tone(30, 50, level: 1)));
    }

    [Theory]
    [InlineData("")]
    [InlineData("timeout 100")]
    public void A_hung_child_of_a_shell_that_has_exited_is_ended_and_its_seconds_are_counted(string wrapper)
    {
        string tuner = _scratch.Text("tuner", "echo $$ >>\"$0.ids\"; head -c 3200 /dev/zero; exec sleep 100");
        using Radio radio = RadioOn(() =>
            new CommandInput($"{wrapper} sh {tuner} &", Sound.Rate) { Stall = TimeSpan.FromSeconds(1) }
        );
        RadioFeed feed = radio.Feed(side: null, _faults);
        void RunUntilSound() =>
            Tool.WaitFor(() =>
            {
                _time.Seconds += 1;
                radio.Round(CancellationToken.None);
                return feed.TryTake(out RawBlock? block, waitMs: 0) && block is not null;
            });

        RunUntilSound();
        double lastSound = _time.Seconds;
        _time.Seconds += 10;
        radio.Round(CancellationToken.None);
        Assert.Equal([Fault.NoRadio], _faults.Kinds);
        Assert.Equal((1, 10), (radio.Gaps, radio.GapSeconds));
        Tool.WaitFor(() => !File.ReadLines(tuner + ".ids").Any(IsRunning));

        Assert.True(feed.TryTake(out _, waitMs: 0));
        RunUntilSound();
        Assert.Empty(_faults.Kinds);
        Assert.Equal(_time.Seconds - lastSound, radio.GapSeconds);
    }

    [Fact]
    public void Messages_made_of_garbled_sound_do_not_count_as_speech()
    {
        float[] slowed = Sound.Join(Converter.Convert([new RawBlock(Sample.Broadcast[..96_000], Sound.Rate / 2, 1)]));
        var absence = new SpeechAbsence(_scratch.Database);
        long MillisecondsAfter(params float[][] sound)
        {
            absence.Follow(Archive.Progress.Of(_scratch.Database, _scratch.Ingest(sound).Id)!);
            return absence.Milliseconds;
        }

        Assert.Equal(12_000, MillisecondsAfter(slowed));
        Assert.NotEmpty(_scratch.Messages);
        Assert.Equal(14_000, MillisecondsAfter(Sample.Silence(2)));
        Assert.InRange(MillisecondsAfter(Sample.Message(0)), 0, Sample.Message(0).Length / Sound.SamplesPerMs);
    }

    /// <summary>A process that has ended has no program, even while nobody has collected it.</summary>
    private static bool IsRunning(string id) => Tool.Run("readlink", [$"/proc/{id}/exe"]).Status == 0;

    private Radio RadioOn(Func<ISoundInput> open) => new(new(() => "command", _ => open()), _time, _faults, _ => { });

    private sealed class SteppedTime : TimeProvider
    {
        public double Seconds { get; set; }

        public override long TimestampFrequency => 1000;

        public override long GetTimestamp() => (long)(1000 * Seconds);
    }
}
