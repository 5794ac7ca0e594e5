using Anpi.Archive;
using Anpi.Phonetics;

namespace Anpi.Device;

/// <summary>
/// How long a station has gone without speech, across its recordings. The recogniser makes doubtful phones of
/// garbled sound too, so a message alone does not show that anyone spoke.
/// </summary>
internal sealed class SpeechAbsence(Database database)
{
    private const int LeastPhones = 10;

    // Messages of speech in loud hiss averaged 0.87 or more, and of speech at a wrong rate 0.69 to 0.79.
    private const double LeastSureness = 0.8;

    // A message that began this long ago may still have grown since the last look.
    private const long GrowingMs = 60_000;

    private long _recording;
    private long _lookedToMs;
    private long _lastSpeechMs;

    public long Milliseconds => _lookedToMs - _lastSpeechMs;

    private static bool IsSpeech(PhoneSlot[] slots)
    {
        PhoneSlot[] likely = Array.FindAll(slots, slot => slot.IsLikely);
        return likely.Length >= LeastPhones && likely.Average(slot => slot.Guesses[0].Probability) >= LeastSureness;
    }

    /// <summary>Takes in what has been recognised of the live recording since the last call.</summary>
    public void Follow(Progress progress)
    {
        if (progress.Id != _recording)
        {
            _recording = progress.Id;
            _lastSpeechMs = progress.UnbrokenFromMs - Milliseconds;
            _lookedToMs = progress.UnbrokenFromMs;
        }

        if (progress.EndMs > _lookedToMs)
        {
            _lastSpeechMs = LastSpeechSince(Math.Max(_lastSpeechMs, _lookedToMs - GrowingMs)) ?? _lastSpeechMs;
            _lookedToMs = progress.EndMs;
        }
    }

    private long? LastSpeechSince(long fromMs)
    {
        IEnumerable<(long StartMs, byte[]? Posteriors)> newestFirst = database.Rows(
            "SELECT start_ms, posteriors FROM messages WHERE recording = $1 AND start_ms >= $2 ORDER BY start_ms DESC",
            row => (row.GetInt64(0), row.GetValue(1) as byte[]),
            _recording,
            fromMs
        );
        foreach ((long startMs, byte[]? posteriors) in newestFirst)
        {
            if (IsSpeech(Posteriorgram.Decode(posteriors, 0)))
            {
                return startMs;
            }
        }

        return null;
    }
}
