using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Anpi.Audio;

namespace Anpi.Testing;

/// <summary>
/// A sound card made of libasound's file plugin and a named pipe, at 48 kHz stereo. The plugin has no pacing of its
/// own, so the pipe's other end gives it.
/// </summary>
internal sealed partial class PipeCard : IDisposable
{
    private const int Rate = 48_000;
    private const int Channels = 2;
    private const int PeriodMs = 20;
    private const int PeriodFrames = Rate * PeriodMs / 1000;
    private const int FrameBytes = Channels * sizeof(short);
    private const int SlowInputPeriodMs = 200;

    private readonly FileStream _pipe;
    private readonly ConcurrentQueue<float[]> _queue = new();
    private readonly Thread _thread;
    private readonly string _pcm;
    private readonly float? _hiss;
    private volatile bool _closed;

    static PipeCard()
    {
        File.WriteAllText(
            AlsaConfig,
            """
            pcm.from { @args [ PIPE ] @args.PIPE.type string type file slave.pcm { type null } file "/dev/null" infile $PIPE format raw }
            pcm.to { @args [ PIPE ] @args.PIPE.type string type file slave.pcm { type null } file $PIPE format raw }
            """
        );
        _ = SetNativeEnvironment("ALSA_CONFIG_PATH", AlsaConfig, 1);
    }

    /// <param name="hiss">What an input hears while it has nothing else; null for an output.</param>
    /// <param name="first">What it hears from its very first sample.</param>
    public PipeCard(string path, float? hiss, float[]? first = null)
    {
        if (first is not null)
        {
            Give(first);
        }

        _hiss = hiss;
        _pipe = Tool.Pipe(path);
        string plugin = IsOutput ? "to" : "from";
        _pcm = $"{plugin}:PIPE=\"{path}\"";
        _thread = new Thread(Pump) { IsBackground = true };
        _thread.Start();
    }

    /// <summary>The file that tells libasound of these cards.</summary>
    public static string AlsaConfig => Path.Combine(AppContext.BaseDirectory, "asound.conf");

    public bool Plugged { get; set; } = true;

    /// <summary>An output takes real time over its sound; an input all but stops between what it is given.</summary>
    public bool Slow { get; set; }

    public bool IsEmpty => _queue.IsEmpty;

    private bool IsOutput => _hiss is null;

    public string? Find() => Plugged ? _pcm : null;

    public void Give(params float[][] sound)
    {
        float[] padded = [.. Sound.Join(sound), .. Sample.Silence(0.05)];
        float[] resampled = new Resampler(Sound.Rate, Rate).Process(padded);
        // They are all cut first, so that the queue does not run dry and let hiss in between them.
        float[][] periods = [.. resampled.Chunk(PeriodFrames).SkipLast(1)];
        foreach (float[] period in periods)
        {
            _queue.Enqueue(period);
        }
    }

    /// <summary>What was played since the last call.</summary>
    public float[] Take()
    {
        var taken = new List<float>();
        while (_queue.TryDequeue(out float[]? block))
        {
            taken.AddRange(block);
        }

        return new Resampler(Rate, Sound.Rate).Process([.. taken]);
    }

    /// <summary>Forgets what was played.</summary>
    /// <returns>Whether there was anything.</returns>
    public bool Discard()
    {
        bool hasPlayed = !_queue.IsEmpty;
        _queue.Clear();
        return hasPlayed;
    }

    public void Dispose()
    {
        _closed = true;
        // Whichever way the thread is waiting on the pipe, this frees it.
        string script = IsOutput ? "exec cat /dev/zero >\"$0\"" : "exec cat \"$0\" >/dev/null";
        using (Process other = Tool.Start("sh", ["-c", script, _pipe.Name]))
        {
            _thread.Join();
            other.Kill();
        }

        _pipe.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeEnvironment(string name, string value, int overwrite);

    private void Pump()
    {
        for (int round = 0; !_closed; round++)
        {
            if (_hiss is float level)
            {
                Feed(level, round);
            }
            else
            {
                Collect();
            }
        }
    }

    private void Feed(float hiss, int round)
    {
        if (!_queue.TryDequeue(out float[]? block))
        {
            Thread.Sleep(Slow ? SlowInputPeriodMs : PeriodMs);
            block = Sample.Noise((double)PeriodFrames / Sound.Rate, hiss, round);
        }

        short[] stereo = [.. block.SelectMany(sample => Enumerable.Repeat(Sound.ToInt16(sample), Channels))];
        _pipe.Write(MemoryMarshal.AsBytes(stereo.AsSpan()));
    }

    private void Collect()
    {
        byte[] bytes = new byte[PeriodFrames * FrameBytes];
        _pipe.ReadExactly(bytes);
        short[] stereo = MemoryMarshal.Cast<byte, short>(bytes).ToArray();
        IEnumerable<short> left = stereo.Where((_, index) => index % Channels == 0);
        _queue.Enqueue([.. left.Select(sample => sample / 32768f)]);
        Thread.Sleep(Slow ? PeriodMs : 0);
    }
}
