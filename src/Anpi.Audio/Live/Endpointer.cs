namespace Anpi.Audio;

/// <summary>Notices the pause after a short utterance. Speech is judged against the room's own level, so a loud hall works like a quiet one.</summary>
public sealed class Endpointer
{
    private const int Frame = Sound.Rate / 20,
        PauseFrames = 20,
        MinSpeechFrames = 5;
    private const double MinContrastDb = 8,
        SpeechShare = 0.45;

    private readonly List<double> _levelsDb = [];
    private double _energy;
    private int _count;

    public bool HasSpeech { get; private set; }

    /// <summary>There was speech, and a second has passed without any.</summary>
    public bool HasPaused { get; private set; }

    public void Push(ReadOnlySpan<float> samples)
    {
        foreach (float sample in samples)
        {
            _energy += sample * sample;
            if (++_count == Frame)
            {
                _levelsDb.Add(10 * Math.Log10(_energy / Frame + 1e-9));
                (_energy, _count) = (0, 0);
                Decide();
            }
        }
    }

    // Everything so far is judged again, since the room's level may only show once the speaker stops.
    private void Decide()
    {
        double[] sorted = [.. _levelsDb.Order()];
        double room = sorted[sorted.Length / 5],
            voice = sorted[Math.Max(0, sorted.Length - 3)];
        double threshold = Math.Max(room + SpeechShare * (voice - room), voice - 20);
        HasSpeech = voice - room >= MinContrastDb && _levelsDb.Count(level => level > threshold) >= MinSpeechFrames;
        HasPaused =
            HasSpeech
            && _levelsDb.TakeLast(PauseFrames).Count(level => level > threshold) <= 1
            && _levelsDb[^1] <= threshold
            && _levelsDb.Count > PauseFrames;
    }
}
