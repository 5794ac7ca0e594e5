using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>A card's open libasound mixer. For one thread.</summary>
internal sealed partial class Mixer() : SafeHandle(0, ownsHandle: true)
{
    public const string Library = "libasound.so.2";

    public override bool IsInvalid => handle == 0;

    /// <summary>They are good until the mixer is disposed.</summary>
    public IEnumerable<MixerControl> Controls
    {
        get
        {
            for (nint element = snd_mixer_first_elem(this); element != 0; element = snd_mixer_elem_next(element))
            {
                yield return new MixerControl(element);
            }
        }
    }

    /// <summary>One that cannot be opened has no controls: its card may still play and record.</summary>
    public static Mixer Open(string name)
    {
        _ = snd_mixer_open(out Mixer mixer, mode: 0);
        bool isAttached = !mixer.IsInvalid && snd_mixer_attach(mixer, name) == 0;
        if (isAttached && snd_mixer_selem_register(mixer, options: 0, registered: 0) == 0)
        {
            _ = snd_mixer_load(mixer);
        }

        return mixer;
    }

    protected override bool ReleaseHandle() => snd_mixer_close(handle) == 0;

    [LibraryImport(Library)]
    private static partial int snd_mixer_open(out Mixer mixer, int mode);

    [LibraryImport(Library)]
    private static partial int snd_mixer_close(nint mixer);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int snd_mixer_attach(Mixer mixer, string name);

    [LibraryImport(Library)]
    private static partial int snd_mixer_selem_register(Mixer mixer, nint options, nint registered);

    [LibraryImport(Library)]
    private static partial int snd_mixer_load(Mixer mixer);

    [LibraryImport(Library)]
    private static partial nint snd_mixer_first_elem(Mixer mixer);

    [LibraryImport(Library)]
    private static partial nint snd_mixer_elem_next(nint element);
}
