using Anpi.Archive;
using Anpi.Audio;
using Anpi.Device;

namespace Anpi.Tests;

/// <summary>Three cards of one make: the first station's is left to the box, and the second's is given by its port.</summary>
public sealed class StationCardTests : IDisposable
{
    private static readonly SoundCard Second = new("Device", "USB Audio Device", "1-1.2", true, true, 0);
    private static readonly SoundCard First = new("Device_1", "USB Audio Device", "1-1.3", true, true, 1);
    private static readonly SoundCard Headset = new("Device_2", "USB Audio Device", "1-1.4", true, true, 2);
    private static readonly Settings Two = new() { Radio2 = new(2) { Device = "usb:1-1.2" } };

    private readonly Scratch _scratch = new();
    private readonly Room _room = RoomWithTone(level: 0.1f);

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_second_stations_card_that_hears_the_room_is_not_recorded_and_the_first_is_not_interrupted()
    {
        Plug(microphone: Second, secondRadio: Headset);
        _room.Plugged = [First, Second];
        _room.SpeakerIn = Second;
        using var box = new RoomBox(_scratch, _room, Two);
        box.Logs($"fault-swapped-cards: radio 2: the radio's card, {Second}, hears the room");
        Tool.WaitFor(() => box.Appliance.DurableSeconds > 1);
        Assert.Equal(["ラジオ1"], RecordedStations());

        _room.Plugged = [First, Second, Headset];
        Plug(microphone: Headset, secondRadio: Second);
        box.Time.Skip(TimeSpan.FromMilliseconds(CardKeeper.RetestMs));
        box.Logs("fault-swapped-cards: radio 2: over");
        Tool.WaitFor(() => box.Appliance.Stations.All[1].Recorder.IsRecording);

        Assert.Equal(["ラジオ1", "ラジオ2"], RecordedStations());
    }

    [Fact]
    public void A_swap_of_the_second_stations_jack_with_the_microphones_is_noticed_while_it_records()
    {
        CardKeeper cards = TestedCards();
        Listen(cards, seconds: 17);
        Plug(microphone: Second, secondRadio: Headset);
        Listen(cards, seconds: 10);
        TestIfDue(cards);

        Assert.Equal(Fault.SwappedCards, Assert.Throws<CardWithheldException>(cards.Radio(Two.Radio2!).Find).Fault);
        Assert.Equal(First.Pcm, cards.Radio(Two.Radio).Find());
    }

    [Fact]
    public void A_card_that_was_spared_is_tested_too_when_the_microphone_is_heard_nowhere_else()
    {
        _room.Plugged = [First, Headset];
        CardKeeper cards = TestedCards();
        Assert.Equal(First.Pcm, cards.Radio(Two.Radio).Find());

        _room.Plugged = [Second, First, Headset];
        _room.MicrophoneIn = First;
        _room.RadioIn = Headset;
        TestIfDue(cards);
        TestIfDue(cards);

        Assert.Equal((Headset.Pcm, First.Pcm), (cards.Radio(Two.Radio).Find(), cards.Microphone.Find()));
    }

    [Fact]
    public void A_second_stations_card_is_not_taken_for_the_microphone_even_in_the_wrong_port()
    {
        KnownCards known = new KnownCards().Learn(First, Headset, Headset);
        Settings byName = Two with { Microphone = "USB Audio" };

        Assert.Null(new CardRoles(Two, [Second, First], known).Microphone);
        Assert.Null(new CardRoles(Two, [Second with { UsbPort = "1-1.5" }, First], known).Microphone);
        Assert.Equal(Headset, new CardRoles(byName, [Second, Headset], known).Microphone);
        Assert.Equal(Headset, new CardRoles(Two, [First, Headset], known).Microphone);
    }

    [Fact]
    public void The_technicians_test_sets_the_gain_of_each_stations_card()
    {
        Room room = RoomWithTone(level: 0.007f);
        using var box = new RoomBox(_scratch, room, Two with { Commission = true });
        box.Logs("setup: speaker");
        room.CancelsEcho = true;
        box.Tap();
        Tool.WaitFor(() => box.Appliance.Listener.IsListening);
        room.Say([.. Sample.Silence(0.3), .. Sample.Question()]);
        box.Logs("setup: done");

        Assert.Equal([9, 9, 0], new CardFile(_scratch.Data, _ => { }).Read().GainsDb);
    }

    private static Room RoomWithTone(float level) =>
        new()
        {
            Plugged = [Second, First, Headset],
            RadioIn = First,
            SecondRadioIn = Second,
            MicrophoneIn = Headset,
            SpeakerIn = Headset,
            Programme = Sample.Tone(1, 440, level: level),
        };

    private static void TestIfDue(CardKeeper cards)
    {
        cards.Microphone.Find();
        cards.BeginTestIfDue();
        cards.Round(CancellationToken.None);
    }

    private static void Listen(CardKeeper cards, int seconds)
    {
        Connector<ISoundInput>[] connectors = [.. Two.Stations.Select(cards.Radio), cards.Microphone];
        List<ISoundInput> inputs = [.. connectors.Select(connector => connector.Open(connector.Find()!))];
        for (double heard = 0; heard < seconds; )
        {
            heard += inputs.Max(input => input.Read()!.Value.Seconds);
        }

        inputs.ForEach(input => input.Dispose());
    }

    private CardKeeper TestedCards()
    {
        var file = new CardFile(_scratch.Data, _ => { });
        var cards = new CardKeeper(Two, _room.Driver, file, TimeProvider.System, _ => { });
        cards.Round(CancellationToken.None);
        return cards;
    }

    private void Plug(SoundCard microphone, SoundCard secondRadio)
    {
        _room.MicrophoneIn = microphone;
        _room.SecondRadioIn = secondRadio;
    }

    private IEnumerable<string?> RecordedStations() =>
        Recording.All(_scratch.Data).Select(each => each.ReadOrigin()?.Station);
}
