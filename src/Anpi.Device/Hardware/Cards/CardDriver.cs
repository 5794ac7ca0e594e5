using Anpi.Audio;

namespace Anpi.Device;

/// <summary>The way to the sound cards. A card's mixer is set whenever it is opened, since a replug resets it.</summary>
internal sealed record CardDriver(
    Func<SoundCard[]> List,
    Func<string, ISoundInput> Capture,
    Func<string, ISoundOutput> Playback,
    Func<SoundCard, int, GainRange?> SetForCapture,
    Action<SoundCard> SetForPlayback
)
{
    // This is two thirds of what a CM108 offers. It has not been tried with a real microphone.
    private const int MicrophoneGainDb = 15;

    public static CardDriver Alsa { get; } =
        new(
            List: () => SoundCards.List(),
            Capture: pcm => new AlsaInput(pcm),
            Playback: pcm => new AlsaOutput(pcm),
            SetForCapture: AlsaMixer.SetForCapture,
            SetForPlayback: AlsaMixer.SetForPlayback
        );

    public (ISoundInput Input, GainRange? Gains) OpenInput(ChosenCard chosen, int gainDb)
    {
        ISoundInput input = Capture(chosen.Pcm);
        GainRange? gains = chosen.Card is null ? null : SetForCapture(chosen.Card, gainDb);
        return (input, gains);
    }

    public ISoundInput OpenMicrophone(ChosenCard chosen) => OpenInput(chosen, MicrophoneGainDb).Input;

    public ISoundOutput OpenSpeaker(ChosenCard chosen)
    {
        ISoundOutput output = Playback(chosen.Pcm);
        if (chosen.Card is not null)
        {
            SetForPlayback(chosen.Card);
        }

        return output;
    }
}
