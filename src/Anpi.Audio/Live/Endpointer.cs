namespace Anpi.Audio;

/// <summary>Notices the pause after a short utterance. Speech is judged against the room's own level, so a loud hall works like a quiet one.</summary>
public sealed class Endpointer
{
    private const int FrameSamples = Sound.Rate / 20;
    private const int PauseFrames = 20;
    private const int MinSpeechFrames = 5;
    private const double MinContrastDb = 8;
    private const double SpeechShare = 0.45;
    private const double SpeechRangeDb = 20;

    private readonly List<double> _levelsDb = [];
    private double _energy;
    private int _samplesInFrame;

    public bool HasSpeech { get; private set; }

    /// <summary>There was speech, and a second has passed without any.</summary>
    public bool HasPaused { get; private set; }

    public void Push(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            _energy += sample * sample;
            _samplesInFrame++;
            if (_samplesInFrame == FrameSamples)
            {
                _levelsDb.Add(10 * Math.Log10(_energy / FrameSamples + 1e-9));
                _energy = 0;
                _samplesInFrame = 0;
                Decide();
            }
        }
    }

    // Everything so far is judged again, since the room's level may only show once the speaker stops.
    private void Decide()
    {
        double[] sorted = [.. _levelsDb.Order()];
        double roomDb = sorted[sorted.Length / 5];
        double voiceDb = sorted[Math.Max(0, sorted.Length - 3)];
        double contrastDb = voiceDb - roomDb;
        double thresholdDb = Math.Max(roomDb + SpeechShare * contrastDb, voiceDb - SpeechRangeDb);
        bool IsSpeech(double levelDb) => levelDb > thresholdDb;

        HasSpeech = contrastDb >= MinContrastDb && _levelsDb.Count(IsSpeech) >= MinSpeechFrames;

        bool isQuietNow = _levelsDb[^1] <= thresholdDb;
        bool wasQuietForPause = _levelsDb.Count > PauseFrames && _levelsDb.TakeLast(PauseFrames).Count(IsSpeech) <= 1;
        HasPaused = HasSpeech && isQuietNow && wasQuietForPause;
    }
}
