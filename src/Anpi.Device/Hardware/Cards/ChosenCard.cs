using Anpi.Audio;

namespace Anpi.Device;

/// <param name="Pcm">The ALSA name to open.</param>
/// <param name="Description">The card in a technician's words.</param>
/// <param name="Card">Null when the config gives an ALSA name. Such a device is used as it is.</param>
internal sealed record ChosenCard(string Pcm, string Description, SoundCard? Card)
{
    public static ChosenCard Of(SoundCard card) => new(card.Pcm, card.ToString(), card);
}
