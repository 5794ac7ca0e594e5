using Anpi.Audio;

namespace Anpi.Device;

/// <summary>A question as the microphone took it.</summary>
public sealed record Utterance(int Turn, float[] Samples, bool Clipped, bool HasSpeech);

/// <summary>Owns the microphone. It reads all the time, so that no old sound waits in the card, and keeps only what it is asked to.</summary>
public sealed class Listener(Connector<ISoundInput> connector, Faults faults, Action<Utterance> heard) : IDisposable
{
    public const int MaxSeconds = 10;

    /// <summary>Dropped at the start: the end of the chime, still in the room and in the card's buffer.</summary>
    public const double EchoSeconds = 0.12;

    // People let go on their last syllable. Clipping for this long in all has ruined at least a syllable.
    private const double TailSeconds = 0.08,
        WaitForSpeechSeconds = 6,
        MaxClippedSeconds = 0.05;

    private readonly ReconnectingDevice<ISoundInput> _device = new(connector, Fault.NoMicrophone, faults);
    private volatile Capture? _capture;

    /// <summary>Raised as a question ends.</summary>
    public event Action? Ended;

    public bool IsListening => _capture is not null;

    public void Begin(int turn, bool untilPause) => _capture = new Capture(turn) { UntilPause = untilPause };

    public void EndAtPause() => _capture?.UntilPause = true;

    public void EndNow() => _capture?.Ending = true;

    public void Cancel() => _capture = null;

    public void Round(CancellationToken stop)
    {
        RawBlock? block = null;
        if (!_device.Use(input => block = input.Read()) || block is null)
        {
            stop.WaitHandle.WaitOne(100);
        }
        else if (
            _capture is { } capture
            && capture.Add(block.Value) is { } utterance
            && Interlocked.CompareExchange(ref _capture, null, capture) == capture
        )
        {
            Ended?.Invoke();
            heard(utterance);
        }
    }

    public void Dispose() => _device.Dispose();

    private sealed class Capture(int turn)
    {
        public volatile bool UntilPause,
            Ending;

        private readonly Converter _converter = new();
        private readonly Endpointer _endpointer = new();
        private readonly List<float> _samples = [];
        private double _seconds = -EchoSeconds,
            _clippedSeconds,
            _tail;

        /// <returns>The question, once it is complete.</returns>
        public Utterance? Add(RawBlock block)
        {
            if ((_seconds += block.Seconds) <= 1e-6)
            {
                return null;
            }

            float[] samples = _converter.Process(block);
            _samples.AddRange(samples);
            _endpointer.Push(samples);
            _clippedSeconds +=
                block.Seconds
                * block.Samples.Count(sample => MathF.Abs(sample) > 0.99f)
                / Math.Max(1, block.Samples.Length);
            _tail += Ending ? block.Seconds : 0;
            bool paused = _endpointer.HasPaused || (!_endpointer.HasSpeech && _seconds >= WaitForSpeechSeconds);
            return _tail >= TailSeconds || _seconds >= MaxSeconds || (UntilPause && paused)
                ? new Utterance(turn, [.. _samples], _clippedSeconds > MaxClippedSeconds, _endpointer.HasSpeech)
                : null;
        }
    }
}
