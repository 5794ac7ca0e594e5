using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Tests;

public sealed class SoundCardTests : IDisposable
{
    private static readonly SoundCard Lower = new("Device", "USB Audio Device", "1-1.3", true, true, 0);
    private static readonly SoundCard Upper = new("Device_1", "USB Audio Device", "1-1.4", true, true, 1);

    private readonly Scratch _scratch = new();

    // The radio is a tone, which tells it from the room and gives the recogniser no work. It is in the lower port,
    // where a guess would put the microphone.
    private readonly Room _room = RoomWithTone(level: 0.1f);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Twin_cards_are_told_apart_at_the_first_start_and_followed_when_swapped(int lostWhistles)
    {
        using (var first = new RoomBox(_scratch, _room))
        {
            first.Logs($"cards: the radio is {Lower}");
            Tool.WaitFor(() => first.Said.Contains("started") && first.Appliance.DurableSeconds > 1);
            Assert.Empty(first.Appliance.Faults.Current);
        }

        Swap(speakerToo: true);
        _room.Hiccups = lostWhistles;
        using (var second = new RoomBox(_scratch, _room))
        {
            second.Logs($"cards: they have been swapped, and the radio is {Upper}");
            Tool.WaitFor(() => second.Appliance.DurableSeconds > 1);
        }

        AssertOnlyTheRadioWasArchived(recordings: 2);
    }

    [Fact]
    public void With_the_speaker_off_the_cards_are_used_as_they_were_remembered()
    {
        using (var first = new RoomBox(_scratch, _room))
        {
            Tool.WaitFor(() => first.Appliance.DurableSeconds > 1);
        }

        _room.SpeakerIn = null;
        using (var second = new RoomBox(_scratch, _room))
        {
            second.Logs($"cards: the radio is {Lower} (the box could not hear itself");
            Tool.WaitFor(() => second.Appliance.DurableSeconds > 1);
        }

        AssertOnlyTheRadioWasArchived(recordings: 2);
    }

    [Fact]
    public void Cards_that_come_late_and_one_by_one_are_tested_before_anything_is_recorded()
    {
        _room.Plugged = [];
        using (var box = new RoomBox(_scratch, _room))
        {
            box.Logs("fault-no-radio");
            box.Logs("fault-no-speaker");
            _room.Plugged = [Upper];
            box.Logs("fault-no-speaker: over");
            _room.Plugged = [Lower, Upper];
            Tool.WaitFor(() => box.Appliance.DurableSeconds > 1 && box.Appliance.Faults.Current.Length == 0);
        }

        AssertOnlyTheRadioWasArchived(recordings: 1);
    }

    [Fact]
    public void Jacks_that_are_swapped_while_it_records_are_noticed()
    {
        var log = new List<string>();
        var file = new CardFile(_scratch.Data, log.Add);
        var cards = new CardKeeper(new Settings(), _room.Driver, file, TimeProvider.System, log.Add);
        Connector<ISoundInput> radioCard = cards.Radio(new StationSettings(1));
        bool IsTestedAfter(int seconds)
        {
            using (ISoundInput radio = radioCard.Open(radioCard.Find()!))
            using (ISoundInput microphone = cards.Microphone.Open(cards.Microphone.Find()!))
            {
                for (double read = 0; read < seconds; read += radio.Read()!.Value.Seconds)
                {
                    microphone.Read();
                }
            }

            cards.Microphone.Find();
            cards.BeginTestIfDue();
            bool isTested = cards.IsTesting;
            cards.Round(CancellationToken.None);
            return isTested;
        }

        cards.Round(CancellationToken.None);
        Assert.False(IsTestedAfter(seconds: 30));

        // A radio that is only switched off is no reason to whistle.
        _room.RadioIn = null;
        Assert.False(IsTestedAfter(seconds: 10));
        _room.RadioIn = Lower;
        Assert.False(IsTestedAfter(seconds: 10));

        Swap(speakerToo: false);
        Assert.True(IsTestedAfter(seconds: 10));
        Assert.Equal($"cards: they have been swapped, and the radio is {Upper}", log[^1]);
        Assert.Equal(Upper.Pcm, radioCard.Find());
    }

    [Fact]
    public void A_radio_named_in_the_config_that_hears_the_room_is_a_fault_until_the_plugs_are_put_back()
    {
        Swap(speakerToo: false);
        using (var box = new RoomBox(_scratch, _room, new Settings { Radio = new(1) { Device = "usb:1-1.3" } }))
        {
            Tool.WaitFor(() => box.Said.Contains("fault-swapped-cards"));
            Assert.Empty(Recording.All(_scratch.Data));

            _room.RadioIn = Lower;
            _room.MicrophoneIn = Upper;
            box.Time.Skip(TimeSpan.FromMilliseconds(CardKeeper.RetestMs));
            box.Logs("fault-swapped-cards: over");
            Tool.WaitFor(() => box.Appliance.DurableSeconds > 1);
        }

        AssertOnlyTheRadioWasArchived(recordings: 1);
    }

    [Theory]
    [InlineData(CardQuestion.Presses, "cards: the radio is USB Audio Device (usb:1-1.3)")]
    [InlineData(1, "fault-no-radio: it is not known which card")]
    public void A_box_that_cannot_hear_itself_asks_and_records_nothing_until_it_knows(int presses, string outcome)
    {
        _room.CancelsEcho = true;
        using var box = new RoomBox(_scratch, _room);
        Tool.WaitFor(() => _room.Audible.Any(seconds => seconds > 2));
        Assert.Empty(Recording.All(_scratch.Data));
        for (int press = 0; press < presses; press++)
        {
            box.Tap();
        }

        box.Logs(outcome);
    }

    [Fact]
    public void The_technicians_test_turns_a_quiet_radio_up_by_itself_and_the_next_start_keeps_that()
    {
        Room room = RoomWithTone(level: 0.003f);
        using (var first = new RoomBox(_scratch, room, new Settings { Commission = true }))
        {
            first.Logs("setup: speaker");
            room.CancelsEcho = true;
            first.Tap();
            Tool.WaitFor(() => first.Appliance.Listener.IsListening);
            room.Say([.. Sample.Silence(0.3), .. Sample.Question()]);
            first.Logs("setup: done");
            Assert.DoesNotContain("setup-quiet", first.Said);
        }

        room.GainsDb.Clear();
        using var second = new RoomBox(_scratch, room);
        Tool.WaitFor(() => second.Appliance.DurableSeconds > 1);
        Assert.Equal(18, room.GainsDb[Lower.Pcm]);
    }

    [Fact]
    public void The_gain_stops_where_the_card_does()
    {
        var offered = new GainRange(-12, 23);
        Assert.Equal((null, 18), (new RadioGain(27, offered).HigherDb, new RadioGain(27, offered).LowerDb));
        Assert.Equal((-9, null), (new RadioGain(-18, offered).HigherDb, new RadioGain(-18, offered).LowerDb));
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("""{"radio":7}""")]
    [InlineData("""{"radio_gain_db":9000}""")]
    public void A_ruined_memory_of_the_cards_is_no_memory(string text)
    {
        var file = new CardFile(_scratch.Data, _ => { });
        _scratch.Text("data/cards.json", text);
        Assert.Equal(new KnownCards(), file.Read());
    }

    [Fact]
    public void A_newer_releases_memory_of_the_cards_is_neither_used_nor_replaced()
    {
        const string Newer = """{"radio_gain_db":9,"format":2}""";
        var file = new CardFile(_scratch.Data, _ => { });
        string path = _scratch.Text("data/cards.json", Newer);
        file.Write(file.Read().Learn(Lower, Upper, Upper));
        Assert.Equal((0, Newer), (file.Read().RadioGainDb, File.ReadAllText(path)));
    }

    [Fact]
    public void The_sweep_is_found_under_louder_speech_and_never_in_speech_alone()
    {
        const int Delay = Sound.Rate / 3;
        float[][] windows = [.. Sample.Broadcast.Chunk(Sound.Rate * 3 / 2).SkipLast(1)];
        Assert.All(windows, window => Assert.Null(Sweep.PathDb(window)));
        foreach (float[] window in windows)
        {
            for (int n = 0; n < Sweep.Samples.Length; n++)
            {
                window[Delay + n] += 0.3f * Sweep.Samples[n];
            }
        }

        Assert.All(windows, window => Assert.InRange(Sweep.PathDb(window) ?? 0, -13, -8));
    }

    [Fact]
    public void A_leak_within_a_card_is_not_taken_for_the_room() =>
        Assert.Null(Sweep.PathDb([.. Sweep.Samples.Select(sample => sample / 1000), .. Sample.Silence(1)]));

    private static Room RoomWithTone(float level) =>
        new()
        {
            Plugged = [Lower, Upper],
            RadioIn = Lower,
            MicrophoneIn = Upper,
            SpeakerIn = Upper,
            Programme = Sample.Tone(1, 440, level: level),
        };

    private void Swap(bool speakerToo)
    {
        _room.RadioIn = Upper;
        _room.MicrophoneIn = Lower;
        _room.SpeakerIn = speakerToo ? Lower : Upper;
    }

    private void AssertOnlyTheRadioWasArchived(int recordings)
    {
        Recording[] archived = Recording.All(_scratch.Data);
        Assert.Equal(recordings, archived.Length);
        foreach (Recording recording in archived)
        {
            float[] sound = Sound.Join(AudioFile.Read(recording.ChunkPath(0)));
            float[] start = sound[(Sound.Rate / 10)..(Sound.Rate / 2)];
            int cycles = start.Zip(start.Skip(1)).Count(pair => pair.First < 0 && pair.Second >= 0);
            Assert.InRange(cycles * Sound.Rate / start.Length, 430, 450);
        }
    }
}
