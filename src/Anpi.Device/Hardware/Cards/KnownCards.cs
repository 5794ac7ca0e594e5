using System.Text.Json.Serialization;
using Anpi.Audio;

namespace Anpi.Device;

/// <summary>What stays the same about a card from one boot to the next.</summary>
internal sealed record CardPlace(string Name, string? UsbPort)
{
    public static CardPlace? Of(SoundCard? card) => card is null ? null : new CardPlace(card.Name, card.UsbPort);
}

/// <summary>What the box has found out about its sound cards.</summary>
/// <param name="Radio">The card of the station whose device is <c>auto</c>. The config names the others.</param>
internal sealed record KnownCards(
    CardPlace? Radio = null,
    CardPlace? Microphone = null,
    CardPlace? Speaker = null,
    int RadioGainDb = 0,
    int Format = CardFile.Format
)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Radio2GainDb { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Radio3GainDb { get; init; }

    [JsonIgnore]
    public int[] GainsDb => [RadioGainDb, Radio2GainDb, Radio3GainDb];

    public int GainDb(StationSettings station) => GainsDb[station.Number - 1];

    public KnownCards WithGain(StationSettings station, int gainDb) =>
        station.Number switch
        {
            1 => this with { RadioGainDb = gainDb },
            2 => this with { Radio2GainDb = gainDb },
            _ => this with { Radio3GainDb = gainDb },
        };

    /// <summary>A card is followed to another port only when its name tells it from the other input.</summary>
    public SoundCard? Recall(CardPlace? place, IEnumerable<SoundCard> cards)
    {
        SoundCard[] namesakes = [.. cards.Where(card => card.Name == place?.Name)];
        SoundCard? unmoved = Array.Find(namesakes, card => card.UsbPort == place?.UsbPort);
        bool namesDiffer = Radio is not null && Microphone is not null && Radio.Name != Microphone.Name;
        SoundCard? moved = namesDiffer && namesakes is [SoundCard only] ? only : null;
        return unmoved ?? moved;
    }

    /// <summary>The radio's card is kept in mind while it is unplugged, unless the microphone has its place.</summary>
    public KnownCards Learn(SoundCard? radio, SoundCard? microphone, SoundCard? speaker)
    {
        CardPlace? microphonePlace = CardPlace.Of(microphone);
        CardPlace? earlierRadio = Radio == microphonePlace ? null : Radio;
        return this with
        {
            Radio = CardPlace.Of(radio) ?? earlierRadio,
            Microphone = microphonePlace,
            Speaker = CardPlace.Of(speaker),
        };
    }
}
