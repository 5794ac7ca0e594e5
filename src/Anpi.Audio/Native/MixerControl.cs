using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>
/// One control of a <see cref="Mixer"/>, as alsamixer shows it. Setting a volume or a switch that it lacks, or that
/// the card refuses, does nothing.
/// </summary>
internal sealed partial class MixerControl(nint element)
{
    private const string Library = Mixer.Library;
    private const int UnitsPerDb = 100;
    private const int RoundDown = -1;

    public string Name => Marshal.PtrToStringUTF8(snd_mixer_selem_get_name(element)) ?? "";

    public bool Captures =>
        snd_mixer_selem_has_capture_volume(element) != 0 || snd_mixer_selem_has_capture_switch(element) != 0;

    /// <summary>It has one volume or switch for both directions, as a microphone's boost does.</summary>
    public bool IsCommon =>
        snd_mixer_selem_has_common_volume(element) != 0 || snd_mixer_selem_has_common_switch(element) != 0;

    /// <summary>Switching its capture on switches another input's off.</summary>
    public bool ChoosesSource => snd_mixer_selem_has_capture_switch_exclusive(element) != 0;

    public GainRange? PlaybackRange =>
        snd_mixer_selem_get_playback_dB_range(element, out nint min, out nint max) == 0 ? InDb(min, max) : null;

    public GainRange? CaptureRange =>
        snd_mixer_selem_get_capture_dB_range(element, out nint min, out nint max) == 0 ? InDb(min, max) : null;

    public void SwitchPlayback(bool on) => _ = snd_mixer_selem_set_playback_switch_all(element, on ? 1 : 0);

    public void SwitchCapture(bool on) => _ = snd_mixer_selem_set_capture_switch_all(element, on ? 1 : 0);

    public void SetPlaybackDb(int db) => _ = snd_mixer_selem_set_playback_dB_all(element, db * UnitsPerDb, RoundDown);

    public void SetCaptureDb(int db) => _ = snd_mixer_selem_set_capture_dB_all(element, db * UnitsPerDb, RoundDown);

    public void TurnPlaybackFully(bool up)
    {
        if (snd_mixer_selem_get_playback_volume_range(element, out nint min, out nint max) == 0)
        {
            _ = snd_mixer_selem_set_playback_volume_all(element, up ? max : min);
        }
    }

    private static GainRange InDb(nint min, nint max) => new((double)min / UnitsPerDb, (double)max / UnitsPerDb);

    [LibraryImport(Library)]
    private static partial nint snd_mixer_selem_get_name(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_has_capture_volume(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_has_capture_switch(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_has_capture_switch_exclusive(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_has_common_volume(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_has_common_switch(nint element);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_get_playback_dB_range(nint element, out nint min, out nint max);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_get_capture_dB_range(nint element, out nint min, out nint max);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_get_playback_volume_range(nint element, out nint min, out nint max);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_set_playback_volume_all(nint element, nint value);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_set_playback_dB_all(nint element, nint value, int rounding);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_set_capture_dB_all(nint element, nint value, int rounding);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_set_playback_switch_all(nint element, int on);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_set_capture_switch_all(nint element, int on);
}
