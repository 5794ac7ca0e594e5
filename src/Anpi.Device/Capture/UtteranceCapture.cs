using Anpi.Audio;

namespace Anpi.Device;

/// <summary>One question while it is being spoken. One thread adds sound, and any may say when it is to end.</summary>
internal sealed class UtteranceCapture(int turn, bool untilPause)
{
    // People let go of the button on their last syllable.
    private const double TailSeconds = 0.08;

    // Clipping for this long in all has ruined at least a syllable.
    private const double MaxClippedSeconds = 0.05;
    private const double WaitForSpeechSeconds = 6;
    private const double RoundingSeconds = 1e-6;

    private readonly Converter _converter = new();
    private readonly Endpointer _endpointer = new();
    private readonly List<float> _samples = [];
    private volatile bool _endsAtPause = untilPause;
    private volatile bool _isEnding;
    private double _secondsSinceEcho = -Listener.EchoSeconds;
    private double _clippedSeconds;
    private double _tailSeconds;

    private bool IsComplete
    {
        get
        {
            bool nobodySpoke = !_endpointer.HasSpeech && _secondsSinceEcho >= WaitForSpeechSeconds;
            bool endedByPause = _endsAtPause && (_endpointer.HasPaused || nobodySpoke);
            bool endedByButton = _tailSeconds >= TailSeconds;
            bool isTooLong = _secondsSinceEcho >= Listener.MaxSeconds;
            return endedByPause || endedByButton || isTooLong;
        }
    }

    public void EndAtPause() => _endsAtPause = true;

    public void EndNow() => _isEnding = true;

    /// <returns>The question, once it is complete.</returns>
    public Utterance? Add(RawBlock block)
    {
        _secondsSinceEcho += block.Seconds;
        bool isEcho = _secondsSinceEcho <= RoundingSeconds;
        if (isEcho)
        {
            return null;
        }

        float[] samples = _converter.Process(block);
        _samples.AddRange(samples);
        _endpointer.Push(samples);
        _clippedSeconds += block.Seconds * InputLevel.ClippedSamples(block) / Math.Max(1, block.Samples.Length);
        if (_isEnding)
        {
            _tailSeconds += block.Seconds;
        }

        if (!IsComplete)
        {
            return null;
        }

        return new Utterance(turn, [.. _samples], Clipped: _clippedSeconds > MaxClippedSeconds, _endpointer.HasSpeech);
    }
}
