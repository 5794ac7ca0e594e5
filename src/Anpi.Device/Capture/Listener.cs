using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Owns the microphone. It reads all the time, so that no old sound waits in the card, and keeps only what it is
/// asked to.
/// </summary>
public sealed class Listener : IDisposable
{
    public const int MaxSeconds = 10;

    /// <summary>Dropped at the start: the end of the chime, still in the room and in the card's buffer.</summary>
    public const double EchoSeconds = 0.12;

    private const int RetryMs = 100;

    private readonly ReconnectingDevice<ISoundInput> _device;
    private readonly Action<Utterance> _heard;
    private volatile UtteranceCapture? _capture;

    internal Listener(Connector<ISoundInput> connector, TimeProvider time, Faults faults, Action<Utterance> heard)
    {
        _device = new(connector, Fault.NoMicrophone, time, faults);
        _heard = heard;
    }

    /// <summary>Raised as a question ends.</summary>
    internal event Action? Ended;

    public bool IsListening => _capture is not null;

    public void Dispose() => _device.Dispose();

    internal void Begin(int turn, bool untilPause) => _capture = new UtteranceCapture(turn, untilPause);

    internal void EndAtPause() => _capture?.EndAtPause();

    internal void EndNow() => _capture?.EndNow();

    internal void Cancel() => _capture = null;

    internal void Round(CancellationToken stop)
    {
        RawBlock? block = null;
        bool isConnected = _device.Use(input => block = input.Read());
        if (!isConnected || block is null)
        {
            stop.WaitHandle.WaitOne(RetryMs);
            return;
        }

        Capture(block.Value);
    }

    private void Capture(RawBlock block)
    {
        UtteranceCapture? capture = _capture;
        Utterance? utterance = capture?.Add(block);
        if (utterance is null)
        {
            return;
        }

        // The dialogue may have cancelled this question, or begun another, in the meantime.
        UtteranceCapture? wanted = Interlocked.CompareExchange(ref _capture, null, capture);
        if (wanted == capture)
        {
            Ended?.Invoke();
            _heard(utterance);
        }
    }
}
