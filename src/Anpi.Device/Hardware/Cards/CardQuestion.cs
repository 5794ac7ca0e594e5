using Anpi.Audio;

namespace Anpi.Device;

/// <summary>
/// Asks on each output in turn for three presses. It is for a box that cannot hear itself, as when a speakerphone
/// cancels its own echo. Three are asked for because people press the button of a silent box too.
/// </summary>
internal sealed class CardQuestion(CardDriver driver, TimeProvider time)
{
    public const int Presses = 3;
    public const int WaitMs = 6000;

    private const int PollMs = 20;

    private int _presses;

    /// <summary>Any thread may call it.</summary>
    public void CountPress() => Interlocked.Increment(ref _presses);

    /// <returns>The output that somebody heard; null when nobody answered.</returns>
    public ChosenCard? Ask(ChosenCard[] outputs, CancellationToken stop)
    {
        foreach (ChosenCard output in outputs)
        {
            Volatile.Write(ref _presses, 0);
            Play(output);
            WaitForPresses(stop);
            if (Volatile.Read(ref _presses) == Presses)
            {
                return output;
            }
        }

        return null;
    }

    private void Play(ChosenCard output)
    {
        using ISoundOutput speaker = driver.OpenSpeaker(output);
        speaker.Write(Loudness.Even(Speaker.Prompt("which-card")));
        speaker.Drain();
    }

    private void WaitForPresses(CancellationToken stop)
    {
        long untilMs = time.UptimeMs() + WaitMs;
        while (time.UptimeMs() < untilMs)
        {
            stop.WaitHandle.WaitOne(PollMs);
            stop.ThrowIfCancellationRequested();
        }
    }
}
