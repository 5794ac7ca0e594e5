using System.Runtime.InteropServices;

namespace Anpi.Audio.Native;

/// <summary>An open libasound stream of 16-bit samples at a rate that the card itself offers. For one thread.</summary>
internal sealed unsafe partial class Pcm() : SafeHandle(0, ownsHandle: true)
{
    // The library returns errno, negated.
    public const int Interrupted = -4;
    public const int TryAgain = -11;
    public const int Xrun = -32;
    public const int Suspended = -86;

    private const string Library = "libasound.so.2";
    private const int NonBlocking = 1;
    private const int Interleaved = 3;
    private const int Signed16LittleEndian = 2;
    private const int PlaybackStream = 0;
    private const int CaptureStream = 1;
    private const int PreferredRate = 48_000;
    private const int PreferredChannels = 2;

    private string _name = "";

    public int Rate { get; private set; }

    public int Channels { get; private set; }

    public override bool IsInvalid => handle == 0;

    /// <exception cref="IOException">The device is missing or busy, or libasound is not installed.</exception>
    public static Pcm Open(string name, bool capture, int periodMs, int bufferMs)
    {
        if (!NativeLibrary.TryLoad(Library, out _))
        {
            throw new IOException("libasound is not installed (apt install libasound2)");
        }

        _ = snd_lib_error_set_handler(&Quiet);
        int status = snd_pcm_open(out Pcm pcm, name, capture ? CaptureStream : PlaybackStream, NonBlocking);
        pcm._name = name;
        try
        {
            pcm.Check(status);
            // Blocking at open would wait for ever on a busy card. A writer may block from here on; a reader uses Wait.
            pcm.Check(snd_pcm_nonblock(pcm, capture ? 1 : 0));
            pcm.Configure(periodMs, bufferMs);
            return pcm;
        }
        catch
        {
            pcm.Dispose();
            throw;
        }
    }

    /// <returns>Frames, or a negative error.</returns>
    public int Read(Span<short> samples) => (int)snd_pcm_readi(this, samples, (nuint)(samples.Length / Channels));

    /// <returns>Frames, or a negative error.</returns>
    public int Write(ReadOnlySpan<short> samples) =>
        (int)snd_pcm_writei(this, samples, (nuint)(samples.Length / Channels));

    /// <returns>False when the time ran out.</returns>
    public bool Wait(int timeoutMs) => snd_pcm_wait(this, timeoutMs) != 0;

    public void Prepare() => Check(snd_pcm_prepare(this));

    public void Start() => Check(snd_pcm_start(this));

    public void Drop() => Check(snd_pcm_drop(this));

    /// <summary>Its errors are left to the next call to report: an underrun here only means that it has drained.</summary>
    public void Drain() => _ = snd_pcm_drain(this);

    public void Check(int status)
    {
        if (status < 0)
        {
            throw new IOException($"{_name}: {Marshal.PtrToStringUTF8(snd_strerror(status))}");
        }
    }

    protected override bool ReleaseHandle() => snd_pcm_close(handle) == 0;

    /// <summary>Asks for the preferred format, and takes the nearest that the card offers.</summary>
    private void Configure(int periodMs, int bufferMs)
    {
        nint wanted = 0;
        try
        {
            Check(snd_pcm_hw_params_malloc(out wanted));
            Check(snd_pcm_hw_params_any(this, wanted));
            int rate = PreferredRate;
            int channels = PreferredChannels;
            int periodUs = periodMs * 1000;
            int bufferUs = bufferMs * 1000;
            Check(snd_pcm_hw_params_set_rate_resample(this, wanted, 0));
            Check(snd_pcm_hw_params_set_access(this, wanted, Interleaved));
            Check(snd_pcm_hw_params_set_format(this, wanted, Signed16LittleEndian));
            Check(snd_pcm_hw_params_set_channels_near(this, wanted, ref channels));
            Check(snd_pcm_hw_params_set_rate_near(this, wanted, ref rate, 0));
            Check(snd_pcm_hw_params_set_period_time_near(this, wanted, ref periodUs, 0));
            Check(snd_pcm_hw_params_set_buffer_time_near(this, wanted, ref bufferUs, 0));
            Check(snd_pcm_hw_params(this, wanted));
            Rate = rate;
            Channels = channels;
        }
        finally
        {
            snd_pcm_hw_params_free(wanted);
        }
    }

    /// <summary>The library would print its own complaints at every retry.</summary>
    [UnmanagedCallersOnly]
    private static void Quiet() { }

    [LibraryImport(Library)]
    private static partial int snd_lib_error_set_handler(delegate* unmanaged<void> handler);

    [LibraryImport(Library)]
    private static partial nint snd_strerror(int status);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int snd_pcm_open(out Pcm pcm, string name, int stream, int mode);

    [LibraryImport(Library)]
    private static partial int snd_pcm_close(nint pcm);

    [LibraryImport(Library)]
    private static partial int snd_pcm_nonblock(Pcm pcm, int on);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_malloc(out nint parameters);

    [LibraryImport(Library)]
    private static partial void snd_pcm_hw_params_free(nint parameters);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_any(Pcm pcm, nint parameters);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_rate_resample(Pcm pcm, nint parameters, int on);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_access(Pcm pcm, nint parameters, int access);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_format(Pcm pcm, nint parameters, int format);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_channels_near(Pcm pcm, nint parameters, ref int channels);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_rate_near(Pcm pcm, nint parameters, ref int rate, nint direction);

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_period_time_near(
        Pcm pcm,
        nint parameters,
        ref int microseconds,
        nint direction
    );

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params_set_buffer_time_near(
        Pcm pcm,
        nint parameters,
        ref int microseconds,
        nint direction
    );

    [LibraryImport(Library)]
    private static partial int snd_pcm_hw_params(Pcm pcm, nint parameters);

    [LibraryImport(Library)]
    private static partial nint snd_pcm_readi(Pcm pcm, Span<short> samples, nuint frames);

    [LibraryImport(Library)]
    private static partial nint snd_pcm_writei(Pcm pcm, ReadOnlySpan<short> samples, nuint frames);

    [LibraryImport(Library)]
    private static partial int snd_pcm_wait(Pcm pcm, int milliseconds);

    [LibraryImport(Library)]
    private static partial int snd_pcm_prepare(Pcm pcm);

    [LibraryImport(Library)]
    private static partial int snd_pcm_start(Pcm pcm);

    [LibraryImport(Library)]
    private static partial int snd_pcm_drop(Pcm pcm);

    [LibraryImport(Library)]
    private static partial int snd_pcm_drain(Pcm pcm);
}
