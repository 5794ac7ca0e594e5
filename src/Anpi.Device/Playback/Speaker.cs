using System.Collections.Concurrent;
using Anpi.Archive;
using Anpi.Audio;
using Anpi.Files;

namespace Anpi.Device;

/// <summary>Owns the loudspeaker. It plays in pieces of 20 ms, so that a new request silences the last at once.</summary>
public sealed class Speaker(
    Connector<ISoundOutput> connector,
    DataFolder data,
    int volume,
    Faults faults,
    Action<Event> post
) : IDisposable
{
    public const int MaxVolume = 10;
    private const int Piece = Sound.Rate / 50,
        DecibelsPerStep = 3;

    private readonly ReconnectingDevice<ISoundOutput> _device = new(connector, Fault.NoSpeaker, faults);
    private readonly BlockingCollection<Request.Say> _queue = [];
    private volatile int _volume = volume;
    private int _unfinished;

    /// <summary>Raised as each part starts.</summary>
    public event Action<Speech>? Playing;

    /// <summary>Everything asked for has been played or dropped.</summary>
    public bool IsQuiet => Volatile.Read(ref _unfinished) == 0;

    public static float[] Prompt(string name) =>
        AudioFile.ReadShort(Shipped.Path($"prompts/{name}.opus"), maxSeconds: 60);

    public void Say(Request.Say request)
    {
        Interlocked.Increment(ref _unfinished);
        _queue.Add(request);
    }

    /// <summary>It cannot be turned down to nothing: a silent box would seem dead.</summary>
    public void ChangeVolume(int steps) => _volume = Math.Clamp(_volume + steps, 1, MaxVolume);

    public void Round(CancellationToken stop)
    {
        _queue.TryTake(out Request.Say? request, millisecondsTimeout: 500, stop);
        _device.Use(output => Play(output, request?.Parts ?? [], stop));
        if (request is not null)
        {
            post(new Event.Spoken(request.Turn));
            Interlocked.Decrement(ref _unfinished);
        }
    }

    public void Dispose() => _device.Dispose();

    private void Play(ISoundOutput output, Speech[] parts, CancellationToken stop)
    {
        foreach (Speech part in parts)
        {
            float[] sound = Render(part);
            Playing?.Invoke(part);
            foreach (float[] piece in sound.Chunk(Piece))
            {
                if (_queue.Count > 0 || stop.IsCancellationRequested)
                {
                    output.Drop();
                    return;
                }

                float gain = MathF.Pow(10, (_volume - MaxVolume) * DecibelsPerStep / 20f);
                output.Write(Array.ConvertAll(piece, sample => sample * gain));
            }
        }

        if (parts.Length > 0)
        {
            output.Drain();
        }
    }

    /// <summary>A file that cannot be read is a fault of the card, and must not stop the service.</summary>
    private float[] Render(Speech part)
    {
        try
        {
            float[] sound =
                part is Speech.Broadcast(long recording, long startMs, long endMs, _)
                    ? Sound.Join(Recording.Of(data, recording).Read(startMs, endMs))
                : part is Speech.Voice(float[] voice) ? voice
                : Prompt(((Speech.Prompt)part).Name);
            faults.Clear(part.GetType());
            // The parts of a number run on; sentences get a breath. Nothing follows the chime, since listening waits for it.
            bool runsOn = part is Speech.Prompt(string name) && (name == "chime-listen" || char.IsAsciiDigit(name[^1]));
            return [.. Loudness.Even(sound), .. new float[runsOn ? 0 : Sound.Rate / 5]];
        }
        catch (Exception error) when (Storage.IsFailure(error) || error is BadInputException or NewerFormatException)
        {
            faults.ReportStorage(part.GetType(), error);
            return [];
        }
    }
}
