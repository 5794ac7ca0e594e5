using System.Text.RegularExpressions;
using Anpi.Audio.Native;

namespace Anpi.Audio;

internal enum ControlKind
{
    /// <summary>A volume or switch on the way to the speaker, from an input, or both.</summary>
    Level,

    /// <summary>Its playback side sends an input straight to the speaker, which makes a microphone howl.</summary>
    Sidetone,
    AutomaticGain,
}

/// <summary>
/// Sets a card's mixer. With no saved state, alsactl leaves most cards playing at -20 dB, and whatever the maker chose
/// for the sidetone and the automatic gain.
/// </summary>
public static partial class AlsaMixer
{
    public static void SetForPlayback(SoundCard card)
    {
        using var mixer = Mixer.Open(card.Mixer);
        foreach (MixerControl control in mixer.Controls)
        {
            if (KindOf(control.Name, control.Captures) == ControlKind.Level)
            {
                OpenUp(control);
            }
            else
            {
                SwitchOff(control);
            }
        }
    }

    /// <param name="gainDb">The nearest that the card offers is taken.</param>
    /// <returns>The gains that the card offers; null when it has no gain.</returns>
    public static GainRange? SetForCapture(SoundCard card, int gainDb)
    {
        GainRange? offered = null;
        using var mixer = Mixer.Open(card.Mixer);
        foreach (MixerControl control in mixer.Controls)
        {
            ControlKind kind = KindOf(control.Name, control.Captures);
            if (kind != ControlKind.Level)
            {
                SwitchOff(control);
            }

            if (kind == ControlKind.AutomaticGain || control.IsCommon)
            {
                continue;
            }

            if (!control.ChoosesSource)
            {
                control.SwitchCapture(on: true);
            }

            control.SetCaptureDb(gainDb);
            offered ??= control.CaptureRange;
        }

        return offered;
    }

    /// <summary>A line that only plays is a line out, and one that also captures is a line in.</summary>
    internal static ControlKind KindOf(string name, bool captures)
    {
        if (AutomaticGainName().IsMatch(name))
        {
            return ControlKind.AutomaticGain;
        }

        bool isLineIn = captures && name.StartsWith("Line", StringComparison.OrdinalIgnoreCase);
        return isLineIn || SidetoneName().IsMatch(name) ? ControlKind.Sidetone : ControlKind.Level;
    }

    /// <summary>Above 0 dB an output distorts, as a Pi's headphone socket does at its +4 dB.</summary>
    private static void OpenUp(MixerControl control)
    {
        bool isEffect = EffectName().IsMatch(control.Name);
        if (isEffect)
        {
            return;
        }

        control.SwitchPlayback(on: true);
        if (control.PlaybackRange is { MinDb: < 0, MaxDb: > 0 })
        {
            control.SetPlaybackDb(0);
        }
        else
        {
            control.TurnPlaybackFully(up: true);
        }
    }

    private static void SwitchOff(MixerControl control)
    {
        if (KindOf(control.Name, control.Captures) == ControlKind.AutomaticGain)
        {
            control.SwitchPlayback(on: false);
            control.SwitchCapture(on: false);
        }
        else if (!control.IsCommon)
        {
            control.SwitchPlayback(on: false);
            control.TurnPlaybackFully(up: false);
        }
    }

    [GeneratedRegex(@"\b(AGC|Auto(matic)? Gain)\b", RegexOptions.IgnoreCase)]
    private static partial Regex AutomaticGainName();

    [GeneratedRegex(@"\b(Mic|Microphone|Sidetone|Monitor|Loopback|Line In|Input|Capture)\b", RegexOptions.IgnoreCase)]
    private static partial Regex SidetoneName();

    [GeneratedRegex(
        @"\b(Bass|Treble|Mid|Tone|Loudness|Boost|3D|Effect|Beep|IEC958|Extension Unit)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EffectName();
}
