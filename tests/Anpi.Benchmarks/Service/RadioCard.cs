using System.Diagnostics;
using System.Runtime.InteropServices;
using Anpi.Audio;

namespace Anpi.Benchmarks;

/// <summary>The radio's sound card, at 48 kHz stereo as on a box: libasound's file plugin reading a named pipe.</summary>
internal sealed class RadioCard
{
    private const int Rate = 48_000;
    private const int PeriodSamples = Sound.Rate / 50;

    private readonly FileStream _pipe;
    private long _samples;

    /// <param name="speed">In times real time.</param>
    public RadioCard(string path, IEnumerable<float[]> sound, double speed)
    {
        _pipe = Tool.Pipe(path);
        new Thread(() => Feed(sound, speed)) { IsBackground = true }.Start();
    }

    public string Pcm => $"from:PIPE=\"{_pipe.Name}\"";

    public double FedSeconds => (double)Interlocked.Read(ref _samples) / Sound.Rate;

    /// <summary>How long sound has had to wait for its reader, at worst.</summary>
    public double MostLateSeconds { get; private set; }

    /// <summary>The files, round and round.</summary>
    public static IEnumerable<float[]> Repeating(IEnumerable<string> files) =>
        Enumerable.Repeat(files, int.MaxValue).SelectMany(round => round).SelectMany(AudioFile.Read);

    private void Feed(IEnumerable<float[]> sound, double speed)
    {
        var resampler = new Resampler(Sound.Rate, Rate);
        var clock = Stopwatch.StartNew();
        foreach (float[] period in sound.SelectMany(block => block.Chunk(PeriodSamples)))
        {
            float[] mono = resampler.Process(period);
            short[] stereo = new short[2 * mono.Length];
            for (int n = 0; n < stereo.Length; n++)
            {
                stereo[n] = Sound.ToInt16(mono[n / 2]);
            }

            _pipe.Write(MemoryMarshal.AsBytes(stereo.AsSpan()));
            Interlocked.Add(ref _samples, period.Length);
            if (FedSeconds < 1)
            {
                // The pipe holds less than this, so the clock starts when the service has opened the card.
                clock.Restart();
            }
            else
            {
                double earlySeconds = (FedSeconds - 1) / speed - clock.Elapsed.TotalSeconds;
                MostLateSeconds = Math.Max(MostLateSeconds, -earlySeconds);
                Thread.Sleep(TimeSpan.FromSeconds(Math.Max(0, earlySeconds)));
            }
        }
    }
}
