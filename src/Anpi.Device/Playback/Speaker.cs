using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>
/// Owns the loudspeaker. It plays in pieces of 20 ms, so that a new request silences the last at once.
/// </summary>
internal sealed class Speaker(
    Connector<ISoundOutput> connector,
    DataFolder data,
    int volume,
    TimeProvider time,
    Faults faults,
    Action<Event> post
) : IDisposable
{
    public const int MaxVolume = 10;

    private const int DecibelsPerStep = 3;
    private const int PieceSamples = Sound.Rate / 50;
    private const int BreathSamples = Sound.Rate / 5;
    private const int IdleMs = 500;

    private readonly ReconnectingDevice<ISoundOutput> _device = new(connector, Fault.NoSpeaker, time, faults);
    private readonly BlockingCollection<Request.Say> _queue = [];
    private volatile int _volume = volume;
    private int _unfinishedRequests;

    /// <summary>Raised as each part starts.</summary>
    public event Action<Speech>? Playing;

    /// <summary>Everything asked for has been played or dropped.</summary>
    public bool IsQuiet => Volatile.Read(ref _unfinishedRequests) == 0;

    public static float[] Prompt(string name) =>
        AudioFile.ReadShort(Shipped.Path($"prompts/{name}.opus"), maxSeconds: 60);

    public void Say(Request.Say request)
    {
        Interlocked.Increment(ref _unfinishedRequests);
        _queue.Add(request);
    }

    /// <summary>It cannot be turned down to nothing: a silent box would seem dead.</summary>
    public void ChangeVolume(int steps) => _volume = Math.Clamp(_volume + steps, 1, MaxVolume);

    public void Round(CancellationToken stop)
    {
        _queue.TryTake(out Request.Say? request, IdleMs, stop);
        // The device is used even when there is nothing to say, which keeps its fault up to date.
        _device.Use(output => Play(output, request?.Parts ?? [], stop));
        if (request is not null)
        {
            post(new Event.Spoken(request.Turn));
            Interlocked.Decrement(ref _unfinishedRequests);
        }
    }

    public void Dispose() => _device.Dispose();

    /// <summary>
    /// Sentences get a breath after them, but the parts of a number run on. Nothing follows the chime either, since
    /// listening waits for it.
    /// </summary>
    private static int PauseSamplesAfter(Speech part) =>
        part switch
        {
            Speech.Prompt("chime-listen") => 0,
            Speech.Prompt(string name) when char.IsAsciiDigit(name[^1]) => 0,
            _ => BreathSamples,
        };

    private void Play(ISoundOutput output, Speech[] parts, CancellationToken stop)
    {
        foreach (Speech part in parts)
        {
            float[] sound = Render(part);
            Playing?.Invoke(part);
            foreach (float[] piece in sound.Chunk(PieceSamples))
            {
                bool isInterrupted = _queue.Count > 0 || stop.IsCancellationRequested;
                if (isInterrupted)
                {
                    output.Drop();
                    return;
                }

                output.Write(AtVolume(piece));
            }
        }

        if (parts.Length > 0)
        {
            output.Drain();
        }
    }

    private float[] AtVolume(float[] piece)
    {
        int gainDb = (_volume - MaxVolume) * DecibelsPerStep;
        float gain = MathF.Pow(10, gainDb / 20f);
        return Array.ConvertAll(piece, sample => sample * gain);
    }

    /// <summary>A file that cannot be read is a fault of the card, and must not stop the service.</summary>
    private float[] Render(Speech part)
    {
        try
        {
            float[] sound = SoundOf(part);
            faults.Clear(part.GetType());
            float[] pause = new float[PauseSamplesAfter(part)];
            return [.. Loudness.Even(sound), .. pause];
        }
        catch (Exception error) when (Storage.IsFailure(error) || error is BadInputException or NewerFormatException)
        {
            faults.ReportStorage(part.GetType(), error);
            return [];
        }
    }

    private float[] SoundOf(Speech part) =>
        part switch
        {
            Speech.Broadcast broadcast => broadcast.Excerpt.Samples(data),
            Speech.Voice voice => voice.Sound,
            _ => Prompt(((Speech.Prompt)part).Name),
        };
}
